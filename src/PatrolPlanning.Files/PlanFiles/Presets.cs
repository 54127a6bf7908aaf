using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Common tours, for a first plan.</summary>
internal sealed record Presets(string Name, string Description, Constraints Constraints)
{
    public static Presets[] All { get; } =
    [
        new("five", "8 hours, from 0, 8, 12, 16 and 20", Of(null, Tour(8, 0, 8, 12, 16, 20))),
        new("three", "8 hours, from 0, 8 and 16", Of(null, Tour(8, 0, 8, 16))),
        new("best-four", "8 hours, the best four starts", Of(4, Tour(8))),
        new("ten", "10 hours, the best four starts", Of(4, Tour(10))),
        new("twelve", "12 hours, from 6, 12 and 18", Of(null, Tour(12, 6, 12, 18))),
    ];

    public static Presets Named(string name) =>
        All.FirstOrDefault(preset => preset.Name == name)
        ?? throw new BadInputException(
            "--tours",
            $"Choose {Words.List(All.Select(preset => preset.Name), last: "or")}."
        );

    public Plan For(Demand demand, double target) =>
        new()
        {
            SlotMinutes = demand.Days * 1440 / demand.CallsPerHour.Count,
            Demand = demand,
            Requirements = new Requirements { MaxDelayProbability = target },
            Constraints = Constraints,
        };

    private static Constraints Of(int? starts, TourRule rule) => new() { Tours = [rule], MaxStartTimes = starts };

    /// <summary>With an hour's meal in the tour's middle four hours.</summary>
    private static TourRule Tour(int hours, params int[] starts) =>
        new()
        {
            Hours = hours,
            Starts = starts.Length == 0 ? null : [.. starts.Select(hour => new ClockTime(hour))],
            Meal = new MealRule(60, [.. Enumerable.Range((hours / 2) - 1, 4)]),
        };
}
