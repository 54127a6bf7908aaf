using System.Text.Json;
using CsCheck;

namespace PatrolPlanning.Engine.Tests;

/// <summary>Random tests that draw the same cases on every run.</summary>
internal static class Draws
{
    private const int ShrinkingSeconds = 10;

    /// <summary>CsCheck's seed fixes only a sample's first case, so each case is a sample of its own.</summary>
    /// <param name="series">Tests of one generator that give different numbers get different cases.</param>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> assert, int series = 0)
    {
        var seeds = new PCG((uint)series, seed: 1976);
        for (var i = 0; i < count; i++)
        {
            var seed = new PCG(seeds.Next(), seeds.Next64()).ToString();
            try
            {
                cases.Sample(assert, seed: seed, iter: 1, threads: 1, print: Print);
            }
            catch (CsCheckException)
            {
                // Fails again on the same case, and then looks for a smaller one to report.
                cases.Sample(assert, seed: seed, time: ShrinkingSeconds, threads: 1, print: Print);
                throw;
            }
        }
    }

    /// <summary>A value that is listed twice is twice as likely.</summary>
    public static Gen<T> Pick<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    public static Gen<bool> OneIn(int cases) => Gen.Int[1, cases].Select(drawn => drawn == cases);

    /// <summary>Rates from 0 up to a drawn ceiling, so that most are low and some are 0.</summary>
    public static Gen<double> RateBelow(Gen<int> ceilings) =>
        ceilings.Select(Gen.Double.Unit, (ceiling, share) => ceiling * share);

    private static string Print<T>(T drawn) => JsonSerializer.Serialize(drawn);
}
