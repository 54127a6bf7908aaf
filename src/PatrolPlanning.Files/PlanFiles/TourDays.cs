using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.PlanFiles;

internal static class TourDays
{
    private const int DaysInWeek = 7;

    /// <summary>The day of each tour that one entry stands for. In a plan of one day, "daily" is no day at all.</summary>
    public static Weekday?[] In(Cycle cycle, Weekday[] days) =>
        days.Length == DaysInWeek && !cycle.IsWeek ? [null] : [.. days.Cast<Weekday?>()];
}
