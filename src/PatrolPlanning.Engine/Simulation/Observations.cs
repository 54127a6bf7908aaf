using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>
/// What a run has seen, by group (a slot, a priority, or all calls), in fixed memory. Margins come from the means of 32 to 64
/// batches of whole cycles; when there are 64, neighbours are joined and batches become twice as long.
/// </summary>
internal sealed class Observations(int groups, long cyclesPerBatch)
{
    public const int FewestBatches = 32;

    // Waits from a second up fall into bins that each span 3%.
    private const int Bins = 560;
    private const double BinsPerE = 33.8;
    private readonly List<Sums[]> batches = [];
    private readonly int[] waits = new int[groups * Bins];
    private Sums[] current = new Sums[groups];
    private long cyclesInBatch;

    public long Cycles { get; private set; }

    public bool AtBatchEnd => cyclesInBatch == 0 && batches.Count >= FewestBatches;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Answered(int group) => current[group].Calls++;

    public void Delayed(int group, double hours)
    {
        ref var sums = ref current[group];
        (sums.Calls, sums.Delayed, sums.Waited) = (sums.Calls + 1, sums.Delayed + 1, sums.Waited + (hours * 60));
        waits[(group * Bins) + (int)Math.Clamp(BinsPerE * Math.Log(hours * 3600), 0, Bins - 1)]++;
    }

    /// <summary>The share of one passing of the slot in which every car was busy.</summary>
    public void Busy(int slot, double share) =>
        (current[slot].Busy, current[slot].Passes) = (current[slot].Busy + share, current[slot].Passes + 1);

    public void EndCycle(bool last = false)
    {
        Cycles++;
        if (++cyclesInBatch < cyclesPerBatch && !last)
            return;
        batches.Add(current);
        (current, cyclesInBatch) = (new Sums[groups], 0);
        if (batches.Count < 2 * FewestBatches)
            return;
        Sums[][] joined =
        [
            .. batches
                .Chunk(2)
                .Select(pair =>
                    pair[0]
                        .Zip(pair[1], (a, b) =>
                            new Sums(
                                a.Calls + b.Calls,
                                a.Delayed + b.Delayed,
                                a.Waited + b.Waited,
                                a.Busy + b.Busy,
                                a.Passes + b.Passes
                            )
                        )
                        .ToArray()
                ),
        ];
        batches.Clear();
        batches.AddRange(joined);
        cyclesPerBatch *= 2;
    }

    /// <summary>Batches that follow each other closely are too short for their margins to be believed.</summary>
    public bool BatchesAreApart(int group) =>
        batches.Select(batch => batch[group].Waited).ToArray() is var waited
        && !(Correlation.Pearson(waited[..^1], waited[1..]) > 0.4);

    /// <param name="byTime">Random callers see the time average, which is also defined in a slot with no calls.</param>
    public (double Value, double Margin) Delay(int group, bool byTime)
    {
        var (value, margin) = byTime
            ? Ratio(group, sums => sums.Busy, sums => sums.Passes)
            : Ratio(group, sums => sums.Delayed, sums => sums.Calls);

        // What was hardly ever seen has no spread to measure, and is still not known to be 0.
        return (
            value,
            Math.Clamp(
                margin,
                1 / Math.Max(1, batches.Sum(batch => byTime ? batch[group].Passes : batch[group].Calls)),
                1
            )
        );
    }

    public SimulatedService Service(int group, bool byTime)
    {
        var (calls, delay, wait) = (
            (long)batches.Sum(batch => batch[group].Calls),
            Delay(group, byTime),
            Ratio(group, sums => sums.Waited, sums => sums.Calls)
        );
        var (bin, longer) = (Bins - 1, 0.0);
        while (bin >= 0 && longer + waits[(group * Bins) + bin] <= 0.1 * calls)
            longer += waits[(group * Bins) + bin--];
        var ninetieth =
            bin < 0
                ? 0
                : Math.Exp((bin + 1 - (((0.1 * calls) - longer) / waits[(group * Bins) + bin])) / BinsPerE) / 60;
        return new SimulatedService(
            calls,
            delay.Value,
            delay.Margin,
            wait.Value,
            Math.Min(wait.Margin, Math.Max(wait.Value * 100, 1)),
            ninetieth
        );
    }

    private (double Value, double Margin) Ratio(int group, Func<Sums, double> top, Func<Sums, double> bottom)
    {
        Sums[] seen = [.. batches.Select(batch => batch[group]).Where(sums => bottom(sums) > 0)];
        var (total, n) = (seen.Sum(bottom), seen.Length);
        var ratio = n == 0 ? 0 : seen.Sum(top) / total;
        return (
            ratio,
            n < 2
                ? double.MaxValue
                : StudentT.InvCDF(0, 1, n - 1, 0.975)
                    * Math.Sqrt(seen.Sum(sums => Math.Pow(top(sums) - (ratio * bottom(sums)), 2)) * n / (n - 1))
                    / total
        );
    }

    private record struct Sums(double Calls, double Delayed, double Waited, double Busy, double Passes);
}
