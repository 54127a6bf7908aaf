using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The state at a slot's end, and the slot's value of each of the model's measures.</summary>
internal sealed record SlotService(Occupancy End, double[] Values)
{
    public double Delay => Values[0];

    /// <summary>The next slot's service by its cars, as far as it is remembered.</summary>
    public Dictionary<int, SlotService>? Next { get; set; }
}

/// <summary>
/// The time-dependent queue as the search asks about it. Windows of slots are remembered in a tree by their cars, once
/// for all the weeks of a cycle.
/// </summary>
internal sealed class ServiceModel
{
    private const long MostRememberedStates = 8_000_000;
    private const int OverheadInStates = 40;
    private const double SecondsPerLookUp = 5e-8;
    private const double SecondsToFindOverload = 1e-5;
    private readonly Measure[] worstOf;
    private readonly SlotService[] unlimited;
    private readonly CancellationToken abandon;
    private (int[] Cars, SlotService[]? Slots) lastCycle = ([], null);
    private long rememberedStates;

    public ServiceModel(SlotNeeds needs, bool everyMoment, CancellationToken abandon = default)
    {
        this.abandon = abandon;
        Needs = needs;
        Measures = [.. needs.Targets.Select(target => target.Measure).Prepend(Measure.Delay).Distinct()];
        worstOf = everyMoment ? Measures : [];
        unlimited =
        [
            .. PeriodicQueue
                .Unlimited(needs.Loads[..needs.Period], abandon)
                .Select(start => new SlotService(start, [])),
        ];
    }

    public SlotNeeds Needs { get; }

    /// <summary>The delay probability, then the plan's other targets.</summary>
    public Measure[] Measures { get; }

    public SlotService Pass(Occupancy start, int slot, int cars, Effort effort)
    {
        var passage = SlotQueue.Pass(start, Needs.Loads[slot], cars, GeometricTail.None, worstOf, abandon);
        effort.Spend(passage.Seconds);
        return Service(passage, slot, cars);
    }

    /// <summary>
    /// The last slot's service if cars were unlimited before <paramref name="first"/>: no schedule does better.
    /// </summary>
    public SlotService Window(int first, ReadOnlySpan<int> cars, Effort effort)
    {
        if (rememberedStates > MostRememberedStates)
        {
            foreach (var root in unlimited)
                root.Next = null;
            rememberedStates = 0;
        }

        var service = unlimited[Needs.Cycle.Wrap(first) % Needs.Period];
        for (var i = 0; i < cars.Length; i++)
        {
            service.Next ??= [];
            if (!service.Next.TryGetValue(cars[i], out var next))
            {
                next = Pass(service.End, Needs.Cycle.Wrap(first + i), cars[i], effort);
                service.Next[cars[i]] = next;
                rememberedStates += next.End.Mass.Length + OverheadInStates;
            }

            service = next;
        }

        effort.Spend(SecondsPerLookUp * cars.Length);
        return service;
    }

    /// <summary>Null where the queue grows without end.</summary>
    public SlotService[]? Cycle(int[] cars, Effort effort)
    {
        if (cars.AsSpan().SequenceEqual(lastCycle.Cars))
            return lastCycle.Slots;
        var queue = PeriodicQueue.Solve(Needs.Loads, cars, worstOf, abandon);
        effort.Spend(queue?.Seconds ?? SecondsToFindOverload);
        lastCycle = ([.. cars], queue?.Slots.Select((passage, slot) => Service(passage, slot, cars[slot])).ToArray());
        return lastCycle.Slots;
    }

    private SlotService Service(SlotPassage passage, int slot, int cars)
    {
        if (worstOf.Length > 0)
            return new SlotService(passage.End, passage.Worst);
        var averages = Array.ConvertAll(Measures, measure => measure.Of(passage.Average, Needs.Loads[slot], cars));
        return new SlotService(passage.End, averages);
    }
}
