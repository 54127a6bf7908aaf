using MathNet.Numerics;

namespace PatrolPlanning.Engine.Queueing;

internal enum MeasureKind
{
    Delay,
    Queue,
    MeanQueue,
    FreeCars,
    BusyShare,
    Answered,
}

/// <summary>A measure of service: a weighted sum over the number of calls in the system (the report's equations 1 to 4).</summary>
internal readonly record struct Measure(MeasureKind Kind, double WithinMinutes = 0)
{
    public static Measure Delay => new(MeasureKind.Delay);

    /// <summary>+1 where a higher value is worse service, −1 where it is better.</summary>
    public int Sign => Kind is MeasureKind.FreeCars or MeasureKind.Answered ? -1 : 1;

    /// <summary>The long-run value. The cars must exceed the load.</summary>
    public double Steady(SlotLoad slot, int cars)
    {
        double delay = ErlangC.DelayProbability(slot.Load, cars),
            busy = slot.Load / cars;
        return Kind switch
        {
            MeasureKind.Delay => delay,
            MeasureKind.Queue => delay * busy,
            MeasureKind.MeanQueue => delay * busy / (1 - busy),
            MeasureKind.FreeCars => cars - slot.Load,
            MeasureKind.BusyShare => busy,
            _ => 1 - (delay * Math.Exp(-((cars * slot.ServiceRate) - slot.CallRate) * WithinMinutes / 60)),
        };
    }

    public double Of(Occupancy state, SlotLoad slot, int cars) =>
        Clamp(BirthDeathKernel.Dot(Weights(state.Low, state.Mass.Length, state.TailRatio, slot, cars), state.Mass));

    /// <summary>Keeps rounding from showing as a probability above 1 or a negative mean.</summary>
    public double Clamp(double value) =>
        Math.Clamp(value, 0, Kind is MeasureKind.MeanQueue or MeasureKind.FreeCars ? double.MaxValue : 1) + 0.0;

    /// <summary>The weight of each state from <paramref name="low"/> up. The last also carries the geometric tail's.</summary>
    public double[] Weights(int low, int count, double tailRatio, SlotLoad slot, int cars)
    {
        var completions = cars * slot.ServiceRate * WithinMinutes / 60;
        var weights = new double[count];
        for (var i = 0; i < count; i++)
            weights[i] = Weight(low + i, cars, completions);
        if (tailRatio == 0)
            return weights;

        // Far enough up every weight is linear in the state, and the rest of the tail has a closed form.
        var (calls, share) = (low + count, tailRatio);
        for (
            ;
            calls <= cars + completions + (10 * Math.Sqrt(completions)) + 40 && share > 1e-18;
            calls++, share *= tailRatio
        )
            weights[^1] += share * Weight(calls, cars, completions);
        double next = Weight(calls, cars, completions),
            slope = Weight(calls + 1, cars, completions) - next;
        weights[^1] += share / (1 - tailRatio) * (next + (slope * tailRatio / (1 - tailRatio)));
        return weights;
    }

    private double Weight(int calls, int cars, double completions) =>
        Kind switch
        {
            MeasureKind.Delay => calls >= cars ? 1 : 0,
            MeasureKind.Queue => calls > cars ? 1 : 0,
            MeasureKind.MeanQueue => Math.Max(0, calls - cars),
            MeasureKind.FreeCars => Math.Max(0, cars - calls),
            MeasureKind.BusyShare => calls >= cars ? 1 : (double)calls / cars,

            // A caller who finds `calls` ahead gets a car at completion number calls − cars + 1.
            _ => calls < cars ? 1
            : completions == 0 ? 0
            : SpecialFunctions.GammaLowerRegularized(calls - cars + 1, completions),
        };
}
