namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// The highest value that a measure takes at any moment of a slot, to within 1e-10. With a[k] the measure after k
/// jumps, f(x) = Σ Poisson(k; x)·a[k], and f″ is the same mixture of a's second differences. So on a span of width h,
/// f cannot pass the higher end by more than h²/8 times the largest of −Δ²a, and spans are halved until none can hide
/// a peak.
/// </summary>
internal static class PeakSearch
{
    private const double Accuracy = 1e-10;

    public static double Highest(double[] trace, double jumps)
    {
        var first = At(trace, 0);
        var last = At(trace, jumps);
        var best = Math.Max(first.Value, last.Value);
        var spans = new Stack<(Point From, Point To)>([(first, last)]);
        while (spans.TryPop(out var span))
        {
            var (from, to) = span;
            if (CannotPass(trace, from, to, best + Accuracy))
                continue;
            var middle = At(trace, from.Jumps + ((to.Jumps - from.Jumps) / 2));
            best = Math.Max(best, middle.Value);

            // The half with the higher end is searched first, since it may rule out the other.
            if (from.Value < to.Value)
            {
                spans.Push((from, middle));
                spans.Push((middle, to));
            }
            else
            {
                spans.Push((middle, to));
                spans.Push((from, middle));
            }
        }

        return best;
    }

    /// <summary>Whether the span stays within a level that its ends do not pass.</summary>
    private static bool CannotPass(double[] trace, Point from, Point to, double level)
    {
        var bend = 0.0;
        var highestTerm = double.MinValue;
        var rises = false;
        var falls = false;
        for (var k = from.FirstTerm; k <= to.LastTerm; k++)
        {
            highestTerm = Math.Max(highestTerm, trace[k]);
            if (k + 1 < trace.Length)
            {
                rises |= trace[k + 1] > trace[k];
                falls |= trace[k + 1] < trace[k];
            }

            if (k + 2 < trace.Length)
                bend = Math.Max(bend, (2 * trace[k + 1]) - trace[k] - trace[k + 2]);
        }

        // A mixture of monotone terms is monotone, and so peaks at an end.
        if (!rises || !falls)
            return true;
        var width = to.Jumps - from.Jumps;
        var highestBulge = Math.Max(from.Value, to.Value) + (bend * width * width / 8);
        return Math.Min(highestTerm, highestBulge) <= level;
    }

    private static Point At(double[] trace, double jumps)
    {
        var poisson = PoissonWeights.For(jumps);
        var last = Math.Min(poisson.Last, trace.Length - 1);
        var value = BirthDeathKernel.Dot(trace.AsSpan(poisson.First..(last + 1)), poisson.Weights);
        return new Point(jumps, value, poisson.First, last);
    }

    private readonly record struct Point(double Jumps, double Value, int FirstTerm, int LastTerm);
}
