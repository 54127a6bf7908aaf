using System.Security.Cryptography;
using System.Text;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

/// <summary>A schedule as calendars know it.</summary>
/// <param name="Series">Shared by the calendars whose events replace each other.</param>
internal sealed record CalendarSource(Plan Plan, PlanResult Result, string Series)
{
    /// <summary>All that tells one plan file from another.</summary>
    public static string SeriesByName(Plan plan) => $"{plan.Precinct}\n{plan.Name}";
}

/// <summary>One tour on one date.</summary>
/// <param name="Uid">The same in every export, so that importing again updates a tour and does not double it.</param>
internal sealed record CalendarEntry(
    string Uid,
    DateOnly Date,
    ClockTime Start,
    int Minutes,
    string Summary,
    string[] Lines
)
{
    private const int UidDigits = 32;

    /// <summary>An entry for each tour of cars.</summary>
    public static IEnumerable<CalendarEntry> OfTours(CalendarSource source, CalendarDay[] days)
    {
        var tours = source.Result.Tours ?? [];
        var squads = SquadTour
            .On(days, source.Result.Squads ?? [], source.Plan, source.Result)
            .ToLookup(worked => (worked.Day, worked.Tour), worked => $"{worked.Squad.Name}");
        CalendarEntry EntryOf(CalendarDay day, ScheduledTour tour)
        {
            // Not by its name, which may change while the tour stays.
            var uid = UidOf(source, day.Date, $"{tour.Day} {tour.Start}–{tour.End}".Trim());
            var names = Spelling.Plain(Words.List(squads[(day, tour)]));
            string[] who = names.Length == 0 ? [] : [$"Squads: {names}"];
            var summary = SummaryOf(source.Plan, tour);
            return new CalendarEntry(uid, day.Date, tour.Start, tour.Minutes, summary, [.. who, .. TimeOff(tour)]);
        }

        return days.SelectMany(day => tours.Where(day.Has).Select(tour => EntryOf(day, tour)));
    }

    /// <summary>An entry for each tour of each squad, or of the one of this name.</summary>
    public static IEnumerable<CalendarEntry> OfSquads(CalendarSource source, CalendarDay[] days, string? name)
    {
        bool IsWanted(Squad squad) => name is null || name.Equals(squad.Name, StringComparison.OrdinalIgnoreCase);
        var squads = (source.Result.Squads ?? []).Where(IsWanted);
        return SquadTour.On(days, squads, source.Plan, source.Result).Select(worked => OfSquad(source, worked));
    }

    private static CalendarEntry OfSquad(CalendarSource source, SquadTour worked)
    {
        // A squad has one tour a day, which stays the same event if its start moves.
        var squad = $"Squad {worked.Squad.Name}";
        var uid = UidOf(source, worked.Day.Date, squad);
        var summary = $"{squad}, {Words.Count(worked.Squad.Officers, "officer")}: {source.Plan.Name}";
        List<string> lines = [$"Day {worked.Day.DayIndex + 1} of the cycle"];
        if (worked.Tour is { } tour)
            lines.AddRange([$"{Words.Count(tour.Cars, "car")} on this tour, from all its squads", .. TimeOff(tour)]);
        return new CalendarEntry(uid, worked.Day.Date, worked.Shift.Start, worked.Shift.Minutes, summary, [.. lines]);
    }

    private static string SummaryOf(Plan plan, ScheduledTour tour)
    {
        var cars = $"{Words.Count(tour.Cars, "car")}: {plan.Name}";
        return tour.Name is null ? cars : $"{tour.Name}, {cars}";
    }

    private static IEnumerable<string> TimeOff(ScheduledTour tour)
    {
        if (tour.BriefingMinutes > 0)
            yield return $"Briefing until {tour.Start.Plus(tour.BriefingMinutes)}";
        yield return tour.Meals.Count == 0 ? "No meal" : "Meals: " + tour.MealList();
        if (tour.DebriefMinutes > 0)
            yield return $"Debrief from {tour.End.Plus(-tour.DebriefMinutes)}";
    }

    /// <param name="identity">What tells the event from the others of its date.</param>
    private static string UidOf(CalendarSource source, DateOnly date, string identity)
    {
        var text = Encoding.UTF8.GetBytes($"{source.Series}\n{date:O}\n{identity}");
        return Convert.ToHexStringLower(SHA256.HashData(text))[..UidDigits] + "@patrol-planning";
    }
}
