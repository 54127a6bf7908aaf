using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// The distribution of calls in the system, for the states from <see cref="Low"/> up that hold any mass worth keeping.
/// Where <see cref="TailRatio"/> is above 0 the states go on past <see cref="High"/>, each that much less likely.
/// </summary>
internal sealed record Occupancy(int Low, double[] Mass, double TailRatio = 0)
{
    private const double Negligible = 1e-15;

    public int High => Low + Mass.Length - 1;

    public double this[int calls] => calls >= Low && calls <= High ? Mass[calls - Low] : 0;

    public static Occupancy Poisson(double mean)
    {
        var poisson = PoissonWeights.For(mean);
        return Normalised(poisson.First, poisson.Weights, tailRatio: 0);
    }

    /// <summary>Scales to a total of 1, the tail included, and drops negligible states from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Occupancy Normalised(int low, ReadOnlySpan<double> mass, double tailRatio)
    {
        var tail = mass[^1] * tailRatio / (1 - tailRatio);
        var total = tail;
        foreach (var value in mass)
            total += value;

        var cut = Negligible * (total - tail);
        var first = 0;
        var last = mass.Length - 1;
        for (var dropped = mass[first]; dropped < cut; dropped += mass[first])
            first++;
        for (var dropped = tail + mass[last]; dropped < cut; dropped += mass[last])
            last--;

        var kept = mass[first..(last + 1)].ToArray();
        for (var i = 0; i < kept.Length; i++)
            kept[i] /= total;
        return new Occupancy(low + first, kept, last == mass.Length - 1 ? tailRatio : 0);
    }

    /// <summary>The L1 distance, relative to the mass outside the tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DistanceTo(Occupancy other)
    {
        var distance = 0.0;
        var body = 0.0;
        for (var calls = Math.Min(Low, other.Low); calls <= Math.Max(High, other.High); calls++)
        {
            distance += Math.Abs(this[calls] - other[calls]);
            body += this[calls];
        }

        return distance / body;
    }
}
