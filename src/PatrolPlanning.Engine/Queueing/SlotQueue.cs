using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>One slot's end state, its average state, the worst moment of each measure asked for, and the work done.</summary>
internal sealed record SlotPassage(Occupancy End, Occupancy Average, double[] Worst, double Seconds);

/// <summary>Above <paramref name="State"/> the periodic distribution falls by <paramref name="Ratio"/> a state.</summary>
internal readonly record struct GeometricTail(int State, double Ratio)
{
    public static GeometricTail None => new(int.MaxValue, 0);
}

/// <summary>
/// Carries the queue through one slot by uniformization: the report's equations 6, with calls arriving at λ and ending
/// at min(calls, cars)·μ. Only the states that hold mass are kept, and the range widens until under 1e-13 would leave it.
/// </summary>
internal static class SlotQueue
{
    private const double NegligibleFlow = 1e-13;
    private const int Block = BirthDeathKernel.Block;

    public static SlotPassage Pass(
        Occupancy start,
        SlotLoad slot,
        int cars,
        GeometricTail tail,
        IReadOnlyList<Measure> worstOf,
        CancellationToken cancel
    )
    {
        double Drift(int calls) =>
            (slot.CallRate - (slot.ServiceRate * Math.Min(calls, cars)))
            * (calls < cars ? Math.Min(slot.Hours, 1 / slot.ServiceRate) : slot.Hours);
        var margin = 4 + (2 * Math.Sqrt(slot.CallRate * slot.Hours));
        double below = margin + Math.Max(0, -Drift(start.Low)),
            above = margin + Math.Max(0, Drift(start.High));
        for (var seconds = 0.0; ; )
        {
            var low = (int)Math.Max(0, start.Low - below) / Block * Block;
            var high = Math.Min(tail.State, (int)(start.High + above) | (Block - 1));
            var ratio = high == tail.State ? tail.Ratio : 0;
            var series = Sum(start, slot, cars, low, high, ratio, worstOf, cancel);
            seconds += series.Seconds;
            var tooHigh =
                low > 0 && series.Average[0] * Math.Min(low, cars) * slot.ServiceRate * slot.Hours > NegligibleFlow;
            var tooLow = high < tail.State && series.Average[^1] * slot.CallRate * slot.Hours > NegligibleFlow;
            if (tooHigh)
                below *= 3;
            if (tooLow)
                above *= 3;
            if (tooHigh || tooLow)
                continue;

            var worst = new double[worstOf.Count];
            for (var i = 0; i < worst.Length; i++)
                worst[i] = worstOf[i].Clamp(worstOf[i].Sign * PeakSearch.Highest(series.Traces[i], series.Steps));
            return new SlotPassage(
                Occupancy.Normalised(low, series.End, ratio),
                Occupancy.Normalised(low, series.Average, ratio),
                worst,
                seconds
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Series Sum(
        Occupancy start,
        SlotLoad slot,
        int cars,
        int low,
        int high,
        double tailRatio,
        IReadOnlyList<Measure> traced,
        CancellationToken cancel
    )
    {
        var count = high - low + 1;
        var rate = Math.Max(1e-3, slot.CallRate + (slot.ServiceRate * Math.Min(cars, high)));
        double birth = slot.CallRate / rate,
            perCar = slot.ServiceRate / rate;
        double[] stay = new double[count],
            death = new double[count],
            from = new double[count + 2],
            to = new double[count + 2];
        for (var j = 0; j < count; j++)
        {
            stay[j] = Math.Max(0, 1 - birth - (j == 0 ? 0 : perCar * Math.Min(low + j, cars)));
            death[j] = perCar * Math.Min(low + j + 1, cars);
        }

        // The top state either keeps its births, or is fed from a geometric tail above it.
        stay[^1] += tailRatio > 0 ? tailRatio * death[^1] : birth;
        start.Mass.CopyTo(from, 1 + start.Low - low);

        var steps = rate * slot.Hours;
        var poisson = PoissonWeights.For(steps);
        var later = new double[poisson.Weights.Length + 1];
        for (var i = later.Length - 2; i >= 0; i--)
            later[i] = later[i + 1] + poisson.Weights[i];
        double[][] weights = new double[traced.Count][],
            traces = new double[traced.Count][];
        for (var i = 0; i < traces.Length; i++)
            (weights[i], traces[i]) = (
                traced[i].Weights(low, count, tailRatio, slot, cars),
                new double[poisson.Last + 1]
            );

        double[] end = new double[count],
            average = new double[count];
        for (var k = 0; k <= poisson.Last; k++)
        {
            // One slot of a large, nearly saturated queue takes seconds.
            cancel.ThrowIfCancellationRequested();
            for (var i = 0; i < traces.Length; i++)
                traces[i][k] = traced[i].Sign * BirthDeathKernel.Dot(weights[i], from.AsSpan(1, count));

            // The share of the slot spent after exactly k jumps is P(more than k jumps in it) / (mean jumps).
            var index = k - poisson.First;
            BirthDeathKernel.Step(
                from,
                to,
                birth,
                stay,
                death,
                end,
                index < 0 ? 0 : poisson.Weights[index],
                average,
                later[Math.Max(0, index + 1)] / steps
            );
            (from, to) = (to, from);
        }

        return new Series(
            end,
            average,
            traces,
            steps,
            (3e-6 * (1 + traces.Length)) + (4e-10 * (poisson.Last + 20.0) * (count + 20) * (1 + traces.Length))
        );
    }

    private sealed record Series(double[] End, double[] Average, double[][] Traces, double Steps, double Seconds);
}
