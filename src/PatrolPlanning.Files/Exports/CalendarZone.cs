using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using NodaTime;
using NodaTime.TimeZones;

namespace PatrolPlanning.Files.Exports;

/// <summary>A time zone and its wall-clock times, as iCalendar writes them.</summary>
internal static class CalendarZone
{
    /// <summary>A time that the clocks repeat is the earlier one. One they skip is the first after the skip.</summary>
    private static readonly ZoneLocalMappingResolver AtClockChanges = Resolvers.CreateMappingResolver(
        Resolvers.ReturnEarlier,
        Resolvers.ReturnStartOfIntervalAfter
    );

    public static CalDateTime WallClock(DateTimeZone zone, DateOnly date, double minutesAfterMidnight)
    {
        var local = LocalDateTime.FromDateTime(date.ToDateTime(TimeOnly.MinValue).AddMinutes(minutesAfterMidnight));
        return new CalDateTime(zone.ResolveLocal(local, AtClockChanges).ToDateTimeUnspecified(), zone.Id);
    }

    /// <summary>The zone's real changes within the dates, one by one, so that no reader guesses at a rule.</summary>
    public static VTimeZone Between(DateTimeZone zone, DateOnly first, DateOnly last)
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
