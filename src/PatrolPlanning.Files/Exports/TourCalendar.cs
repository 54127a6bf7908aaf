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
    private const int MostDays = 400;
    private const int FirstYear = 1971;
    private const int LastYear = 2199;
    private const int UidDigits = 32;

    /// <summary>A time that the clocks repeat is the earlier one. One they skip is the first after the skip.</summary>
    private static readonly ZoneLocalMappingResolver AtClockChanges = Resolvers.CreateMappingResolver(
        Resolvers.ReturnEarlier,
        Resolvers.ReturnStartOfIntervalAfter
    );

    public static byte[] Write(Plan plan, PlanResult result, DateOnly from, int days, DateTimeOffset now)
    {
        if (days is < 1 or > MostDays || from.Year is < FirstYear or > LastYear)
            throw new BadInputException(
                "days",
                $"A calendar covers 1 to {MostDays} days, between the years {FirstYear} and {LastYear}."
            );
        if (plan.TimeZone is null)
            throw new BadInputException(
                "timeZone",
                "A calendar needs the plan's time zone. Add one, such as \"timeZone\": \"America/New_York\"."
            );
        var zone = DateTimeZoneProviders.Tzdb[plan.TimeZone];
        var tours = result.Tours ?? throw new BadInputException("schedule", "A calendar needs a schedule with tours.");

        // The margin covers the zone's offset from UTC, and a last tour that runs past midnight.
        var calendar = new Ical.Net.Calendar();
        calendar.Children.Add(ZoneBetween(zone, from.AddDays(-1), from.AddDays(days + 2)));
        foreach (var date in Enumerable.Range(0, days).Select(from.AddDays))
        {
            foreach (var tour in tours.Where(tour => tour.Day is null || tour.Day == WeekdayOf(date)))
            {
                var entry = Event(plan, tour, date, zone, now);
                if (result.OverrideWarning() is { } warning)
                    entry.Description += "\n" + warning;
                calendar.Events.Add(entry);
            }
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar) ?? "");
    }

    /// <summary>.NET's week starts on Sunday, and a plan's on Monday.</summary>
    private static Weekday WeekdayOf(DateOnly date) =>
        date.DayOfWeek == DayOfWeek.Sunday ? Weekday.Sun : (Weekday)(date.DayOfWeek - DayOfWeek.Monday);

    private static CalendarEvent Event(
        Plan plan,
        ScheduledTour tour,
        DateOnly date,
        DateTimeZone zone,
        DateTimeOffset now
    ) =>
        new()
        {
            Uid = Uid(plan, tour, date),
            DtStamp = new CalDateTime(now.UtcDateTime),
            Start = WallClock(zone, date, tour.Start.Minutes),
            End = WallClock(zone, date, tour.Start.Minutes + tour.Minutes),
            Summary = Spelling.Plain(Summary(plan, tour)),
            Description = string.Join('\n', TimeOff(tour)),
        };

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
    private static string Uid(Plan plan, ScheduledTour tour, DateOnly date)
    {
        // Not its name, which may change while the tour stays.
        var times = $"{tour.Day} {tour.Start}–{tour.End}".Trim();
        var identity = Encoding.UTF8.GetBytes($"{plan.Precinct}\n{plan.Name}\n{date:O}\n{times}");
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
}
