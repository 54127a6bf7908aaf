using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>
/// All that the plan file, the queue, the verdict and the form know about one target. The solver's proof needs its
/// measure never to get worse with more cars, nor better with more calls in the system.
/// </summary>
internal abstract class TargetKind
{
    /// <summary>Its field in the plan file's requirements.</summary>
    public abstract string Name { get; }

    public string Path => "requirements." + Name;

    /// <summary>The names of its numbers where the plan file gives it as an object. None for a plain number.</summary>
    public virtual string[] Parts => [];

    public abstract PlanField[] Fields { get; }

    public abstract MeasureKind MeasureKind { get; }

    /// <summary>Whether the measure lies between 0 and 1, and so is shown as a percentage.</summary>
    public abstract bool IsShare { get; }

    public abstract bool HigherIsBetter { get; }

    /// <summary>Whether it holds even in a slot that has no callers and needs no car.</summary>
    public virtual bool AppliesWithoutCalls => false;

    /// <summary>Null where it asks for nothing.</summary>
    public abstract double? LimitIn(Requirements requirements);

    /// <summary>The time that the measure allows a call, if it has one.</summary>
    public virtual double MinutesIn(Requirements requirements) => 0;

    /// <summary>Sets it from its one number, or from one for each of its <see cref="Parts"/>.</summary>
    public abstract Requirements With(Requirements requirements, double[] numbers);

    public abstract void CheckRange(Requirements requirements, Faults faults);

    /// <summary>The measure in the long run.</summary>
    public abstract double Steady(SteadyQueue queue, double minutes);

    /// <summary>
    /// The measure with this many calls in the system. Far above the cars it must be linear in them.
    /// </summary>
    /// <param name="completions">The mean calls that all the cars finish in the time allowed.</param>
    public abstract double Weight(int calls, int cars, double completions);

    /// <summary>How a sentence names it: "the 10% target".</summary>
    public abstract string Phrase(double limit, double minutes);

    /// <summary>How a list of assumptions states it.</summary>
    public virtual string Assumption(double limit, double minutes) => Phrase(limit, minutes);

    protected static string Percent(double limit) => Words.Percent(limit, "0.####");

    /// <param name="unreachable">The end of the range, 0 or 1, that no number of cars attains.</param>
    protected static void CheckShare(double? share, int unreachable, string field, Faults faults)
    {
        if (share == unreachable)
        {
            faults.Add(field, Unreachable(unreachable, instead: unreachable == 0 ? "0.1" : "0.9"));
        }
        else if (share is > 1 and < 100)
        {
            var meant = Words.Number(share.Value / 100);
            faults.Add(field, $"It is a share between 0 and 1. For {Words.Number(share.Value)}% write {meant}.");
        }
        else
        {
            faults.InRange(share, Limits.SmallestTarget, 1 - Limits.SmallestTarget, field);
        }
    }

    protected static string Unreachable(int limit, string instead) =>
        $"A target of {limit} is unreachable with any number of cars. Use a value such as {instead}.";
}
