namespace PatrolPlanning.Benchmarks;

/// <summary>SplitMix64, since the first draws of <see cref="Random"/> are alike for neighbouring seeds.</summary>
internal sealed class Dice(int seed)
{
    private ulong state = (ulong)seed;

    public bool Chance(double probability) => Uniform() < probability;

    public double Between(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>Both ends included.</summary>
    public int Whole(int low, int high) => (int)Math.Floor(Between(low, high + 1));

    public T OneOf<T>(params T[] choices) => choices[Whole(0, choices.Length - 1)];

    public T Weighted<T>(params (double Weight, T Choice)[] choices)
    {
        var left = Between(0, choices.Sum(each => each.Weight));
        foreach (var (weight, choice) in choices)
        {
            left -= weight;
            if (left < 0)
                return choice;
        }

        return choices[^1].Choice;
    }

    /// <summary>Standard normal, by Box and Muller.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(Math.Tau * Uniform());

    private double Uniform()
    {
        state += 0x9E3779B97F4A7C15;
        var bits = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        return (bits >> 11) / (double)(1UL << 53);
    }
}
