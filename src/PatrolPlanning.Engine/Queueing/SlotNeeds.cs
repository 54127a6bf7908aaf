using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>What a plan asks of each slot.</summary>
internal sealed class SlotNeeds
{
    private readonly Requirements requirements;

    public SlotNeeds(Plan plan)
    {
        requirements = plan.Requirements;
        Cycle = plan.Cycle;
        Loads = SlotLoad.Of(plan);
        Targets = Target.Of(requirements);
        Overridden = new int?[Cycle.Slots];
        foreach (var item in requirements.Overrides)
        {
            foreach (var slot in item.Slots(Cycle))
                Overridden[slot] = Math.Max(Overridden[slot] ?? 0, item.Cars);
        }

        Least = [.. Overridden.Select(cars => cars ?? requirements.MinCars)];
        Required = ErlangFor(Targets);
    }

    public Cycle Cycle { get; }

    public SlotLoad[] Loads { get; }

    public Target[] Targets { get; }

    public int?[] Overridden { get; }

    /// <summary>The cars needed whatever the calls: the override, or else minCars.</summary>
    public int[] Least { get; }

    /// <summary>The Erlang C requirement after minCars and overrides.</summary>
    public int[] Required { get; }

    /// <summary>An override waives every target.</summary>
    public bool Applies(Measure measure, int slot) =>
        Overridden[slot] is null && Concerns(measure, requirements, Loads[slot].CallRate);

    /// <summary>With minCars 0, a slot with no callers keeps only minFreeCars.</summary>
    public static bool Concerns(Measure measure, Requirements requirements, double callRate) =>
        callRate > 0 || requirements.MinCars > 0 || measure.TargetKind.AppliesWithoutCalls;

    /// <summary>The cars that each slot needs, taken alone, to meet these targets in the long run.</summary>
    public int[] ErlangFor(Target[] targets)
    {
        int CarsNeeded(SlotLoad load, int slot)
        {
            Target[] applying = [.. targets.Where(target => Applies(target.Measure, slot))];
            return Math.Max(Least[slot], ErlangC.CarsNeeded(load, applying));
        }

        return [.. Loads.Select(CarsNeeded)];
    }
}
