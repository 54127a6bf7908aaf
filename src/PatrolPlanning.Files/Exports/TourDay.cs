using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>A tour as those who work it read it.</summary>
/// <param name="Squads">Their names, or empty in a plan without squads.</param>
/// <param name="TimeOff">Its briefing, each meal and break, and its debrief, in order of time.</param>
internal sealed record PostedTour(string Hours, string? Name, int Cars, string Squads, IReadOnlyList<string> TimeOff);

/// <summary>The tours that start on one day of the cycle, or on each of several weekdays that are alike.</summary>
internal sealed record TourDay(string Name, IReadOnlyList<PostedTour> Tours)
{
    private const string EveryDay = "Every day";

    /// <param name="day">From 0.</param>
    public static string NameOf(Cycle cycle, int day)
    {
        var slot = day * cycle.SlotsPerDay;
        return cycle.Days == 1 ? EveryDay : DayWords.Of(cycle.CycleDayOf(slot), cycle.DayOf(slot));
    }

    public static List<TourDay> AllOf(Plan plan, PlanResult result)
    {
        var cycle = result.Cycle;
        var tours = (result.Tours ?? []).OrderBy(tour => tour.Start.Minutes).ToLookup(tour => tour.DayIndex);
        TourDay DayOf(int day) => new(NameOf(cycle, day), [.. tours[day].Select(tour => Posted(tour, plan, result))]);

        var days = Enumerable.Range(0, cycle.Days).Select(DayOf).ToList();
        return cycle.IsWeek && !cycle.IsNumbered ? WithLikeDaysJoined(days) : days;
    }

    private static List<TourDay> WithLikeDaysJoined(List<TourDay> week)
    {
        static string Text(PostedTour tour) => $"{tour.Hours} {tour.Name} {tour.Cars} {string.Join(' ', tour.TimeOff)}";
        TourDay Joined(IEnumerable<int> alike)
        {
            var names = DayWords.Of([.. alike.Select(day => (Weekday)day)]);
            return week[alike.First()] with { Name = names.Length == 0 ? EveryDay : names };
        }

        var days = Enumerable.Range(0, week.Count);
        return [.. days.GroupBy(day => string.Join('\n', week[day].Tours.Select(Text))).Select(Joined)];
    }

    private static PostedTour Posted(ScheduledTour tour, Plan plan, PlanResult result)
    {
        bool WorksIt(Squad squad) =>
            plan.Staffing?.ShiftOf(squad, tour.DayIndex) is { } shift
            && shift.Start == tour.Start
            && shift.Minutes == tour.Minutes;

        var squads = Words.List((result.Squads ?? []).Where(WorksIt).Select(squad => $"{squad.Name}"));
        return new PostedTour($"{tour.Start}–{tour.End}", tour.Name, tour.Cars, squads, [.. TimeOffOn(tour)]);
    }

    private static IEnumerable<string> TimeOffOn(ScheduledTour tour)
    {
        if (tour.BriefingMinutes > 0)
            yield return $"Briefing until {tour.Start.Plus(tour.BriefingMinutes)}";
        if (tour.Meals.Count == 0)
            yield return "No meal";
        foreach (var meal in tour.Meals.OrderBy(meal => meal.Start.Since(tour.Start)))
        {
            var span = meal.Minutes is { } minutes ? $"{meal.Start}–{meal.Start.Plus(minutes)}" : $"{meal.Start}";
            yield return $"{span}, {Words.Count(meal.Cars, "car")}{(meal.Callable == true ? " on call" : "")}";
        }

        if (tour.DebriefMinutes > 0)
            yield return $"Debrief from {tour.End.Plus(-tour.DebriefMinutes)}";
    }
}
