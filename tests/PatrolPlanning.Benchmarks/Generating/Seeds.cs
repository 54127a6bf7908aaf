namespace PatrolPlanning.Benchmarks;

/// <summary>Which generated plans a part runs. The solver is tuned on seeds 1 to 200, and reported on others.</summary>
internal static class Seeds
{
    private const int FirstFresh = 10_001;
    private const int UsualCount = 200;

    public static IEnumerable<int> From(IReadOnlyList<string> arguments) =>
        arguments switch
        {
            [] => Enumerable.Range(FirstFresh, UsualCount),
            [var from, var many]
                when int.TryParse(from, out var first) && int.TryParse(many, out var count) && count > 0 =>
                Enumerable.Range(first, count),
            _ => throw new ArgumentException("Give the first seed and how many plans, as in `10001 200`."),
        };
}
