namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// The Poisson probabilities that matter, from <see cref="First"/> up. They are built outward from the mode and then
/// scaled, as Fox and Glynn (1988) do, so no mean is large enough to underflow them. Under 1e-16 is left out.
/// </summary>
internal readonly record struct PoissonWeights(int First, double[] Weights)
{
    private const double Negligible = 1e-17;

    public int Last => First + Weights.Length - 1;

    public static PoissonWeights For(double mean)
    {
        var mode = (int)mean;
        var first = mode;
        for (var weight = 1.0; first > 0 && weight > Negligible; first--)
            weight *= first / mean;
        var last = mode;
        for (var weight = 1.0; weight > Negligible; last++)
            weight *= mean / (last + 1);

        var weights = new double[last - first + 1];
        weights[mode - first] = 1;
        var total = 1.0;
        for (var k = mode; k > first; k--)
        {
            weights[k - 1 - first] = weights[k - first] * k / mean;
            total += weights[k - 1 - first];
        }

        for (var k = mode + 1; k <= last; k++)
        {
            weights[k - first] = weights[k - 1 - first] * mean / k;
            total += weights[k - first];
        }

        for (var i = 0; i < weights.Length; i++)
            weights[i] /= total;
        return new PoissonWeights(first, weights);
    }
}
