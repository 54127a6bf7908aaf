namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// The highest value that a measure takes at any moment of a slot, to within 1e-10. With a[k] the measure after k jumps,
/// f(x) = Σ Poisson(k; x)·a[k], and f″ is the same mixture of a's second differences. So on a span of width h, f cannot
/// pass the higher end by more than h²/8 times the largest of −Δ²a, and spans are halved until none can hide a peak.
/// </summary>
internal static class PeakSearch
{
    private const double Accuracy = 1e-10;

    public static double Highest(double[] trace, double jumps)
    {
        var (first, last) = (At(trace, 0), At(trace, jumps));
        var best = Math.Max(first.Value, last.Value);
        var spans = new Stack<(Point From, Point To)>([(first, last)]);
        while (spans.TryPop(out var span))
        {
            var (from, to) = span;
            double bend = 0,
                highest = double.MinValue,
                width = to.Jumps - from.Jumps;
            bool rises = false,
                falls = false;
            for (var k = from.FirstTerm; k <= to.LastTerm; k++)
            {
                highest = Math.Max(highest, trace[k]);
                if (k + 1 < trace.Length)
                    (rises, falls) = (rises || trace[k + 1] > trace[k], falls || trace[k + 1] < trace[k]);
                if (k + 2 < trace.Length)
                    bend = Math.Max(bend, (2 * trace[k + 1]) - trace[k] - trace[k + 2]);
            }

            if (
                !rises
                || !falls
                || Math.Min(highest, Math.Max(from.Value, to.Value) + (bend * width * width / 8)) <= best + Accuracy
            )
                continue;
            var middle = At(trace, from.Jumps + (width / 2));
            best = Math.Max(best, middle.Value);
            spans.Push(from.Value < to.Value ? (from, middle) : (middle, to));
            spans.Push(from.Value < to.Value ? (middle, to) : (from, middle));
        }

        return best;
    }

    private static Point At(double[] trace, double jumps)
    {
        var poisson = PoissonWeights.For(jumps);
        var last = Math.Min(poisson.Last, trace.Length - 1);
        return new Point(
            jumps,
            BirthDeathKernel.Dot(trace.AsSpan(poisson.First..(last + 1)), poisson.Weights),
            poisson.First,
            last
        );
    }

    private readonly record struct Point(double Jumps, double Value, int FirstTerm, int LastTerm);
}
