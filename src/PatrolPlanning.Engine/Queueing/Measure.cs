using System.Runtime.CompilerServices;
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
            .Where(kind => !new Measure(kind).IsResponse)
            .Select(measure => Requirements.Kinds.Single(kind => kind.MeasureKind == measure)),
    ];

    public static Measure Delay => new(MeasureKind.Delay);

    /// <summary>For a response time, whose it is. Null is all calls.</summary>
    public string? Priority { get; init; }

    public bool IsResponse => Kind is MeasureKind.InTime or MeasureKind.MeanResponse;

    public bool IsShare => IsResponse ? Kind == MeasureKind.InTime : TargetKind.IsShare;

    /// <summary>The target that limits this measure, and holds its formulas. A response time has none.</summary>
    public TargetKind TargetKind => TargetKinds[(int)Kind];

    /// <summary>+1 where a higher value is worse service, −1 where it is better.</summary>
    public int Sign => (IsResponse ? IsShare : TargetKind.HigherIsBetter) ? -1 : 1;

    /// <summary>The long-run value. The cars must exceed the load.</summary>
    public double Steady(SlotLoad slot, int cars) => Steady(slot, cars, new QueueMeter(CancellationToken.None));

    /// <inheritdoc cref="Steady(SlotLoad, int)"/>
    public double Steady(SlotLoad slot, int cars, QueueMeter meter)
    {
        if (slot.Mix is { } mix && (IsResponse || slot.MostCars > 1))
            return Of(SteadyState.Of(slot, mix, cars, meter), slot, cars, meter);

        meter.Spend(QueueCost.OfErlang(cars));
        var delay = ErlangC.DelayProbability(slot.Load, cars);
        return TargetKind.Steady(new SteadyQueue(slot.CallRate, slot.ServiceRate, cars, delay), WithinMinutes);
    }

    public double Of(Occupancy state, SlotLoad slot, int cars) =>
        Of(state, slot, cars, new QueueMeter(CancellationToken.None));

    public double Of(Occupancy state, SlotLoad slot, int cars, QueueMeter meter)
    {
        var weights = Weights(state.Low, state.Mass.Length, state.TailRatio, slot, cars, meter);
        return Clamp(BirthDeathKernel.Dot(weights, state.Mass));
    }

    /// <summary>Keeps rounding from showing as a probability above 1 or a negative mean.</summary>
    /// <remarks>Adding zero turns −0 into 0.</remarks>
    public double Clamp(double value) => Math.Clamp(value, 0, IsShare ? 1 : double.MaxValue) + 0.0;

    /// <summary>
    /// The weight of each state from <paramref name="low"/> up. The last also carries the geometric tail's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weights(int low, int count, double tailRatio, SlotLoad slot, int cars, QueueMeter meter)
    {
        var (weightAt, linearAbove) = IsResponse
            ? ResponseWeights.Of(this, slot, cars, meter)
            : PlainWeights(slot, cars);
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            meter.Cancel.ThrowIfCancellationRequested();
            weights[i] = weightAt(low + i);
        }

        meter.Spend(QueueCost.OfWeights(this, low, count, slot, cars));
        if (tailRatio == 0)
            return weights;

        // Far enough up every weight is linear in the state, and the rest of the tail has a closed form.
        var calls = low + count;
        var share = tailRatio;
        while (calls <= linearAbove && share > NegligibleShare)
        {
            meter.Cancel.ThrowIfCancellationRequested();
            weights[^1] += share * weightAt(calls);
            calls++;
            share *= tailRatio;
        }

        meter.Spend(QueueCost.OfWeights(this, low + count, calls - low - count + 2, slot, cars));
        var next = weightAt(calls);
        var slope = weightAt(calls + 1) - next;
        weights[^1] += share / (1 - tailRatio) * (next + (slope * tailRatio / (1 - tailRatio)));
        return weights;
    }

    private StateWeights PlainWeights(SlotLoad slot, int cars)
    {
        var target = TargetKind;
        var completions = cars * slot.ServiceRate * WithinMinutes / 60;
        return new StateWeights(
            calls => target.Weight(calls, cars, completions),
            cars + completions + (10 * Math.Sqrt(completions)) + 40
        );
    }
}
