namespace PatrolPlanning.Files.Tests;

internal static class Draws
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static T Weighted<T>(this Random random, params (int Weight, T Choice)[] choices) =>
        random.Pick([.. choices.SelectMany(each => Enumerable.Repeat(each.Choice, each.Weight))]);

    public static bool OneIn(this Random random, int times) => random.Next(times) == 0;

    /// <summary>Whole seconds with a long tail: at least a quarter of the mean, and at most five times it.</summary>
    public static TimeSpan Around(this Random random, double meanMinutes)
    {
        var exponential = -Math.Log(1 - random.NextDouble());
        var factor = Math.Min(0.25 + (0.75 * exponential), 5);
        return TimeSpan.FromSeconds(Math.Round(factor * meanMinutes * 60));
    }
}
