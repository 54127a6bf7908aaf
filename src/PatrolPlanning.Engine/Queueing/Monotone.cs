namespace PatrolPlanning.Engine.Queueing;

internal static class Monotone
{
    /// <summary>The least value from <paramref name="least"/> up that passes. All above it must pass too.</summary>
    public static int FirstTrue(int least, Func<int, bool> passes)
    {
        var failing = least - 1;
        var passing = least;
        for (var step = 1; !passes(passing); step *= 2)
        {
            failing = passing;
            passing = checked(passing + step);
        }

        while (passing - failing > 1)
        {
            var middle = failing + ((passing - failing) / 2);
            if (passes(middle))
                passing = middle;
            else
                failing = middle;
        }

        return passing;
    }

    /// <summary>The least value that passes, searching outward from a guess. Some lower value must fail.</summary>
    public static int FirstTrueNear(int guess, Func<int, bool> passes) =>
        passes(guess) ? guess + 1 - FirstTrue(1, fewer => !passes(guess - fewer)) : FirstTrue(guess + 1, passes);
}
