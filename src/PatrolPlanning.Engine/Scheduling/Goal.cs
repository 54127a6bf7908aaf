using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// The service that a search must reach, and what is proved about it so far: a floor for each slot, and cuts. With no
/// targets, the floors are the whole goal, as in the report's method.
/// </summary>
internal sealed class Goal
{
    private const double SmallestLimit = 1e-9;
    private readonly int[] least;
    private readonly int[] valueIndex;

    public Goal(ServiceModel model, int[] least, Target[] targets, Effort effort)
    {
        Model = model;
        Targets = targets;
        this.least = least;
        valueIndex = [.. targets.Select(target => Array.IndexOf(model.Measures, target.Measure))];
        Floors = [.. least.Select((cars, slot) => IsJudged(slot) ? Floor(slot, cars, effort) : cars)];
        Cuts = new CutPool(this);
    }

    public ServiceModel Model { get; }

    public Target[] Targets { get; }

    /// <summary>
    /// The fewest cars that could meet the goal in each slot, even with unlimited cars in all others.
    /// </summary>
    public int[] Floors { get; }

    public CutPool Cuts { get; }

    public bool NeedsQueue => Enumerable.Range(0, Floors.Length).Any(IsJudged);

    /// <summary>This goal with a stricter limit on what bestService aims at. All that was proved still holds.</summary>
    public Goal WithBadness(double limit, Effort effort)
    {
        var aim = Model.Needs.Aim;
        var others = Targets.Where(target => target.Measure != aim.Measure);
        var stricter = new Goal(Model, least, [.. others, aim.At(limit)], effort);
        stricter.Cuts.Inherit(Cuts);
        return stricter;
    }

    public bool IsJudged(int slot) => Targets.Any(target => Model.Needs.Applies(target.Measure, slot));

    /// <summary>The slot's worst miss as a share of its limit; 0 where it meets every target.</summary>
    public double Miss(int slot, SlotService service)
    {
        var miss = 0.0;
        for (var i = 0; i < Targets.Length; i++)
        {
            var value = service.Values[valueIndex[i]];
            if (!Targets[i].IsMetBy(value) && Model.Needs.Applies(Targets[i].Measure, slot))
                miss = Math.Max(miss, Targets[i].Excess(value) / Math.Max(SmallestLimit, Targets[i].Limit));
        }

        return miss;
    }

    public bool WindowMisses(int first, ReadOnlySpan<int> cars, Effort effort) =>
        Miss(Model.Needs.Cycle.Wrap(first + cars.Length - 1), Model.Window(first, cars, effort)) > 0;

    /// <summary>The slots that miss a target. An endless queue misses in all.</summary>
    public List<int> Misses(int[] onDuty, Effort effort)
    {
        if (!NeedsQueue)
            return [];
        var cycle = Model.Cycle(onDuty, effort);
        bool IsMissed(int slot) => cycle is null ? IsJudged(slot) : Miss(slot, cycle[slot]) > 0;
        return [.. Enumerable.Range(0, onDuty.Length).Where(IsMissed)];
    }

    public bool IsMetBy(int[] onDuty, Effort effort) =>
        !onDuty.Where((cars, slot) => cars < Floors[slot]).Any() && Misses(onDuty, effort).Count == 0;

    private int Floor(int slot, int cars, Effort effort)
    {
        // Searching outward from Erlang C's figure takes a few steps at any load.
        var guess = Math.Max(cars, Model.Needs.Required[slot]);
        bool TooFew(int count) => count < cars || WindowMisses(slot, [count], effort);
        if (TooFew(guess))
            return Monotone.FirstTrue(guess + 1, more => !TooFew(more));
        var tooManyRemoved = Monotone.FirstTrue(1, removed => TooFew(guess - removed));
        return guess - tooManyRemoved + 1;
    }
}
