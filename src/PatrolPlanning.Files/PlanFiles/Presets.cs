using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Common tours, for a first plan.</summary>
internal sealed record Presets(string Name, string Description, Constraints Constraints)
{
    private const int MealMinutes = 60;
    private const int MealWindowHours = 4;

    public static Presets[] All { get; } =
    [
        new("five", "8 hours, from 00:00, 08:00, 12:00, 16:00 and 20:00", FixedStarts(hours: 8, [0, 8, 12, 16, 20])),
        new("three", "8 hours, from 00:00, 08:00 and 16:00", FixedStarts(hours: 8, [0, 8, 16])),
        new("best-four", "8 hours, the best four starts", BestStarts(hours: 8, count: 4)),
        new("ten", "10 hours, the best four starts", BestStarts(hours: 10, count: 4)),
        new("twelve", "12 hours, from 06:00, 12:00 and 18:00", FixedStarts(hours: 12, [6, 12, 18])),
        new("two-twelves", "12 hours, from 06:00 and 18:00", FixedStarts(hours: 12, [6, 18])),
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
            Demand = demand,
            Requirements = new Requirements { MaxDelayProbability = target },
            Constraints = Constraints,
        };

    private static Constraints FixedStarts(int hours, int[] startHours) =>
        new() { Tours = [Tour(hours, [.. startHours.Select(hour => new ClockTime(hour))])] };

    private static Constraints BestStarts(int hours, int count) =>
        new() { Tours = [Tour(hours, starts: null)], MaxStartTimes = count };

    /// <summary>With a meal in the tour's middle hours. The first hour is 1.</summary>
    private static TourRule Tour(int hours, ClockTime[]? starts)
    {
        var firstMealHour = ((hours - MealWindowHours) / 2) + 1;
        return new TourRule
        {
            Hours = hours,
            Starts = starts,
            Meal = new MealRule(MealMinutes, [.. Enumerable.Range(firstMealHour, MealWindowHours)]),
        };
    }
}
