using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// A measure of service: a weighted sum over the number of calls in the system (the report's equations 1 to 4).
/// </summary>
internal readonly record struct Measure(MeasureKind Kind, double WithinMinutes = 0)
{
    private const double NegligibleShare = 1e-18;

    // Indexed by kind. A kind with no target, or with two, fails here.
    private static readonly TargetKind[] TargetKinds =
    [
        .. Enum.GetValues<MeasureKind>()
            .Select(measure => Requirements.Kinds.Single(kind => kind.MeasureKind == measure)),
    ];

    public static Measure Delay => new(MeasureKind.Delay);

    /// <summary>The target that limits this measure, and holds its formulas.</summary>
    public TargetKind TargetKind => TargetKinds[(int)Kind];

    /// <summary>+1 where a higher value is worse service, −1 where it is better.</summary>
    public int Sign => TargetKind.HigherIsBetter ? -1 : 1;

    /// <summary>The long-run value. The cars must exceed the load.</summary>
    public double Steady(SlotLoad slot, int cars)
    {
        var delay = ErlangC.DelayProbability(slot.Load, cars);
        return TargetKind.Steady(new SteadyQueue(slot.CallRate, slot.ServiceRate, cars, delay), WithinMinutes);
    }

    public double Of(Occupancy state, SlotLoad slot, int cars) =>
        Clamp(BirthDeathKernel.Dot(Weights(state.Low, state.Mass.Length, state.TailRatio, slot, cars), state.Mass));

    /// <summary>Keeps rounding from showing as a probability above 1 or a negative mean.</summary>
    /// <remarks>Adding zero turns −0 into 0.</remarks>
    public double Clamp(double value) => Math.Clamp(value, 0, TargetKind.IsShare ? 1 : double.MaxValue) + 0.0;

    /// <summary>
    /// The weight of each state from <paramref name="low"/> up. The last also carries the geometric tail's.
    /// </summary>
    public double[] Weights(int low, int count, double tailRatio, SlotLoad slot, int cars)
    {
        var target = TargetKind;
        var completions = cars * slot.ServiceRate * WithinMinutes / 60;
        var weights = new double[count];
        for (var i = 0; i < count; i++)
            weights[i] = target.Weight(low + i, cars, completions);
        if (tailRatio == 0)
            return weights;

        // Far enough up every weight is linear in the state, and the rest of the tail has a closed form.
        var linearAbove = cars + completions + (10 * Math.Sqrt(completions)) + 40;
        var calls = low + count;
        var share = tailRatio;
        while (calls <= linearAbove && share > NegligibleShare)
        {
            weights[^1] += share * target.Weight(calls, cars, completions);
            calls++;
            share *= tailRatio;
        }

        var next = target.Weight(calls, cars, completions);
        var slope = target.Weight(calls + 1, cars, completions) - next;
        weights[^1] += share / (1 - tailRatio) * (next + (slope * tailRatio / (1 - tailRatio)));
        return weights;
    }
}
