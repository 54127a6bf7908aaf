using NodaTime;

namespace PatrolPlanning.Service.Features.Deployments;

/// <summary>The date in a plan's time zone, or in the server's if it names none.</summary>
internal static class LocalDates
{
    public static DateOnly TodayIn(this TimeProvider clock, string? timeZone) =>
        Of(clock.GetUtcNow(), timeZone, clock.LocalTimeZone);

    public static DateOnly Of(DateTimeOffset instant, string? timeZone, TimeZoneInfo serverZone) =>
        timeZone is null
            ? DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, serverZone).DateTime)
            : Instant.FromDateTimeOffset(instant).InZone(DateTimeZoneProviders.Tzdb[timeZone]).Date.ToDateOnly();
}
