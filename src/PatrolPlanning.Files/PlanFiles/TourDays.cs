using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.PlanFiles;

internal static class TourDays
{
    private const int DaysInWeek = 7;

    /// <summary>The day of each tour that one entry stands for. In a cycle with no weekdays, "daily" is no day.</summary>
    public static Weekday?[] In(Cycle cycle, Weekday[] days) =>
        days.Length == DaysInWeek && !cycle.HasWeekdays ? [null] : [.. days.Cast<Weekday?>()];
}
