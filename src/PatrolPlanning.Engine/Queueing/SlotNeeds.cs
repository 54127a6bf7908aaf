using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>What a plan asks of each slot.</summary>
internal sealed class SlotNeeds
{
    private readonly Requirements requirements;

    public SlotNeeds(Plan plan)
    {
        requirements = plan.Requirements;
        (Cycle, Loads, Targets) = (plan.Cycle, SlotLoad.Of(plan), Target.Of(requirements));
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

    /// <summary>An override waives every target. With minCars 0, a slot with no callers keeps only minFreeCars.</summary>
    public bool Applies(Measure measure, int slot) =>
        Overridden[slot] is null
        && (Loads[slot].CallRate > 0 || requirements.MinCars > 0 || measure.Kind == MeasureKind.FreeCars);

    public int[] ErlangFor(Target[] targets) =>
        [
            .. Loads.Select(
                (load, slot) =>
                    Math.Max(
                        Least[slot],
                        ErlangC.CarsNeeded(load, [.. targets.Where(target => Applies(target.Measure, slot))])
                    )
            ),
        ];
}
