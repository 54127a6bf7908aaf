using System.Security.Cryptography;
using System.Text;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using NodaTime;
using NodaTime.TimeZones;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

/// <summary>
/// The tours as iCalendar events. Each is written out with its own start and end in the plan's zone, and not as a
/// repeat with a duration, so that a tour keeps its wall-clock times across a clock change.
/// </summary>
internal static class TourCalendar
{
    private const int UidDigits = 32;

    /// <summary>A time that the clocks repeat is the earlier one. One they skip is the first after the skip.</summary>
    private static readonly ZoneLocalMappingResolver AtClockChanges = Resolvers.CreateMappingResolver(
        Resolvers.ReturnEarlier,
        Resolvers.ReturnStartOfIntervalAfter
    );

    /// <summary>An event for each tour of cars.</summary>
    public static byte[] Write(Plan plan, PlanResult result, CalendarDay[] days, DateTimeOffset now)
    {
        var tours = result.Tours ?? throw new BadInputException("schedule", "A calendar needs a schedule with tours.");
        var squads = SquadTour
            .On(days, result.Squads ?? [], plan, result)
            .ToLookup(worked => (worked.Day, worked.Tour), worked => $"{worked.Squad.Name}");
        Entry EntryOf(CalendarDay day, ScheduledTour tour)
        {
            // Not its name, which may change while the tour stays.
            var identity = $"{tour.Day} {tour.Start}–{tour.End}".Trim();
            var names = Spelling.Plain(Words.List(squads[(day, tour)]));
            string[] who = names.Length == 0 ? [] : [$"Squads: {names}"];
            return new Entry(
                day.Date,
                tour.Start,
                tour.Minutes,
                identity,
                Summary(plan, tour),
                [.. who, .. TimeOff(tour)]
            );
        }

        var entries = days.SelectMany(day => tours.Where(day.Has).Select(tour => EntryOf(day, tour)));
        return Serialize(plan, result, days, entries, now);
    }

    /// <summary>An event for each tour of each of these squads.</summary>
    public static byte[] WriteSquads(
        Plan plan,
        PlanResult result,
        IEnumerable<Squad> squads,
        CalendarDay[] days,
        DateTimeOffset now
    )
    {
        var entries = SquadTour.On(days, squads, plan, result).Select(worked => SquadEntry(plan, worked));
        return Serialize(plan, result, days, entries, now);
    }

    private static Entry SquadEntry(Plan plan, SquadTour worked)
    {
        // A squad has one tour a day, which stays the same event if its start moves.
        var squad = $"Squad {worked.Squad.Name}";
        var summary = $"{squad}, {Words.Count(worked.Squad.Officers, "officer")}: {plan.Name}";
        List<string> lines = [$"Day {worked.Day.DayIndex + 1} of the cycle"];
        if (worked.Tour is { } tour)
            lines.AddRange([$"{Words.Count(tour.Cars, "car")} on this tour, from all its squads", .. TimeOff(tour)]);
        return new Entry(worked.Day.Date, worked.Shift.Start, worked.Shift.Minutes, squad, summary, [.. lines]);
    }

    private static byte[] Serialize(
        Plan plan,
        PlanResult result,
        CalendarDay[] days,
        IEnumerable<Entry> entries,
        DateTimeOffset now
    )
    {
        if (plan.TimeZone is null)
            throw new BadInputException(
                "timeZone",
                "A calendar needs the plan's time zone. Add one, such as \"timeZone\": \"America/New_York\"."
            );
        var zone = DateTimeZoneProviders.Tzdb[plan.TimeZone];
        string?[] warnings = [result.OverrideWarning(), CalendarDates.WarningFor(plan, days[0].Date)];

        // The margin covers the zone's offset from UTC, and a last tour that runs past midnight.
        var calendar = new Ical.Net.Calendar();
        calendar.Children.Add(ZoneBetween(zone, days[0].Date.AddDays(-1), days[^1].Date.AddDays(3)));
        foreach (var entry in entries)
        {
            calendar.Events.Add(
                new CalendarEvent
                {
                    Uid = Uid(plan, entry),
                    DtStamp = new CalDateTime(now.UtcDateTime),
                    Start = WallClock(zone, entry.Date, entry.Start.Minutes),
                    End = WallClock(zone, entry.Date, entry.Start.Minutes + entry.Minutes),
                    Summary = Spelling.Plain(entry.Summary),
                    Description = string.Join('\n', entry.Lines.Concat(warnings.OfType<string>())),
                }
            );
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar) ?? "");
    }

    private static string Summary(Plan plan, ScheduledTour tour)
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

    /// <summary>The same in every export, so that importing again updates a tour and does not double it.</summary>
    private static string Uid(Plan plan, Entry entry)
    {
        var identity = Encoding.UTF8.GetBytes($"{plan.Precinct}\n{plan.Name}\n{entry.Date:O}\n{entry.Identity}");
        return Convert.ToHexStringLower(SHA256.HashData(identity))[..UidDigits] + "@patrol-planning";
    }

    private static CalDateTime WallClock(DateTimeZone zone, DateOnly date, double minutesAfterMidnight)
    {
        var local = LocalDateTime.FromDateTime(date.ToDateTime(TimeOnly.MinValue).AddMinutes(minutesAfterMidnight));
        return new CalDateTime(zone.ResolveLocal(local, AtClockChanges).ToDateTimeUnspecified(), zone.Id);
    }

    /// <summary>The zone's real changes within the dates, one by one, so that no reader guesses at a rule.</summary>
    private static VTimeZone ZoneBetween(DateTimeZone zone, DateOnly first, DateOnly last)
    {
        static Instant Midnight(DateOnly date) => Instant.FromUtc(date.Year, date.Month, date.Day, 0, 0);
        var described = new VTimeZone { TzId = zone.Id };
        foreach (var interval in zone.GetZoneIntervals(Midnight(first), Midnight(last)))
            described.Children.Add(ChangeTo(interval, zone));
        return described;
    }

    private static Ical.Net.VTimeZoneInfo ChangeTo(ZoneInterval interval, DateTimeZone zone)
    {
        // A zone that never changed has no start, and iCalendar requires one.
        var offsetBefore = interval.WallOffset;
        var start = new DateTime(1970, 1, 1);
        if (interval.HasStart)
        {
            offsetBefore = zone.GetUtcOffset(interval.Start - NodaTime.Duration.Epsilon);
            start = interval.Start.WithOffset(offsetBefore).LocalDateTime.ToDateTimeUnspecified();
        }

        return new Ical.Net.VTimeZoneInfo(interval.Savings > Offset.Zero ? "DAYLIGHT" : "STANDARD")
        {
            Start = new CalDateTime(start, tzId: null),
            OffsetFrom = new UtcOffset(offsetBefore.ToTimeSpan()),
            OffsetTo = new UtcOffset(interval.WallOffset.ToTimeSpan()),
            TimeZoneName = interval.Name,
        };
    }

    /// <param name="Identity">What tells it from the other events of its date.</param>
    private sealed record Entry(
        DateOnly Date,
        ClockTime Start,
        int Minutes,
        string Identity,
        string Summary,
        string[] Lines
    );
}
