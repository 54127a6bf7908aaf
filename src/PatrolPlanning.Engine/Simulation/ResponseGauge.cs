using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>
/// Adds the plan's travel to a wait, and holds the sum against the plan's response times. A replay draws each call's
/// travel. Random calls average over it, which gives the same means with less noise.
/// </summary>
internal sealed class ResponseGauge
{
    private readonly Travel travel;
    private readonly int[][] entriesByPriority;
    private readonly double[] allowed;
    private readonly double[] inTimeWithNoWait;

    // A stream of its own, so that travel changes no wait of a seed's run. Null where nothing is drawn.
    private readonly Xoshiro256StarStar? random;

    /// <param name="priorities">The names under which the run reports its calls.</param>
    public ResponseGauge(Plan plan, IReadOnlyList<string> priorities, SimulationOptions options)
    {
        Entries = new ResponseReport(plan).Entries;
        IsUsed = Entries.Count > 0;
        travel = plan.Demand.Travel ?? new Travel(Minutes: 0, Spread: 0);
        allowed = [.. Entries.Select(entry => entry.Minutes ?? double.PositiveInfinity)];
        inTimeWithNoWait = Array.ConvertAll(allowed, travel.ShareWithin);
        if (options.Replay is not null && !travel.IsFixed)
            random = new Xoshiro256StarStar(~options.Seed, threadSafe: false);

        int[] Counting(string priority) =>
            [
                .. Enumerable
                    .Range(0, Entries.Count)
                    .Where(entry =>
                        Entries[entry].Priority is not { } name
                        || plan.Demand.RankOf(name) == plan.Demand.RankOf(priority)
                    ),
            ];
        entriesByPriority = [.. priorities.Select(Counting)];
    }

    /// <summary>The priorities and times allowed, in a result's order. A null priority is all calls.</summary>
    public IReadOnlyList<(string? Priority, double? Minutes)> Entries { get; }

    public bool IsUsed { get; }

    public int[] EntriesOf(int priority) => entriesByPriority[priority];

    public double NextTravelMinutes() =>
        random is null ? travel.Minutes : LogNormal.Sample(random, travel.MeanOfLog, travel.Spread);

    /// <summary>The chance that the call was reached in time: 0 or 1 where its travel was drawn.</summary>
    public double InTime(int entry, double waitMinutes, double travelMinutes)
    {
        if (random is not null)
            return waitMinutes + travelMinutes <= allowed[entry] ? 1 : 0;
        return waitMinutes == 0 ? inTimeWithNoWait[entry] : travel.ShareWithin(allowed[entry] - waitMinutes);
    }
}
