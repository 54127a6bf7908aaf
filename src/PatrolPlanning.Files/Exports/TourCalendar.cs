using System.Security.Cryptography;
using System.Text;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using NodaTime;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

/// <summary>
/// The tours as iCalendar events. Each is written out with its own start and end in the plan's zone, and not as a repeat with
/// a duration, so that a tour keeps its wall-clock times across a clock change.
/// </summary>
internal static class TourCalendar
{
    public static byte[] Write(Plan plan, PlanResult result, DateOnly from, int days, DateTimeOffset now)
    {
        var zone = DateTimeZoneProviders.Tzdb[
            plan.TimeZone
                ?? throw new BadInputException(
                    "timeZone",
                    "A calendar needs the plan's time zone. Add one, such as \"timeZone\": \"America/New_York\"."
                )
        ];
        var calendar = new Ical.Net.Calendar();
        calendar.Children.Add(ZoneBetween(zone, from.AddDays(-1), from.AddDays(days + 2)));
        var name = Spelling.Plain(plan.Name);
        foreach (var date in Enumerable.Range(0, days).Select(from.AddDays))
        {
            foreach (
                var tour in (
                    result.Tours ?? throw new BadInputException("schedule", "A calendar needs a schedule with tours.")
                ).Where(tour => tour.Day is null || (int)tour.Day == ((int)date.DayOfWeek + 6) % 7)
            )
            {
                // A time that the clocks skip becomes the first one after the skip.
                CalDateTime At(double minutes) =>
                    new(
                        zone.ResolveLocal(
                                LocalDateTime.FromDateTime(date.ToDateTime(default).AddMinutes(minutes)),
                                NodaTime.TimeZones.Resolvers.CreateMappingResolver(
                                    NodaTime.TimeZones.Resolvers.ReturnEarlier,
                                    NodaTime.TimeZones.Resolvers.ReturnStartOfIntervalAfter
                                )
                            )
                            .ToDateTimeUnspecified(),
                        zone.Id
                    );
                calendar.Events.Add(
                    new CalendarEvent
                    {
                        Uid =
                            Convert.ToHexStringLower(
                                SHA256.HashData(
                                    Encoding.UTF8.GetBytes($"{plan.Precinct}\n{plan.Name}\n{date:O}\n{tour.Label()}")
                                )
                            )[..32] + "@patrol-planning",
                        DtStamp = new CalDateTime(now.UtcDateTime),
                        Start = At(tour.Start.Minutes),
                        End = At(tour.Start.Minutes + (tour.Hours * 60)),
                        Summary = $"{Words.Count(tour.Cars, "car")}: {name}",
                        Description = tour.Meals.Count == 0 ? "No meal" : "Meals: " + tour.MealList(),
                    }
                );
            }
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar) ?? "");
    }

    /// <summary>The zone's real changes within the dates, one by one, so that no reader has to guess at a rule.</summary>
    private static VTimeZone ZoneBetween(DateTimeZone zone, DateOnly first, DateOnly last)
    {
        static Instant Midnight(DateOnly date) => Instant.FromUtc(date.Year, date.Month, date.Day, 0, 0);
        var described = new VTimeZone { TzId = zone.Id };
        foreach (var interval in zone.GetZoneIntervals(Midnight(first), Midnight(last)))
        {
            var before = interval.HasStart
                ? zone.GetUtcOffset(interval.Start - NodaTime.Duration.Epsilon)
                : interval.WallOffset;
            described.Children.Add(
                new Ical.Net.VTimeZoneInfo(interval.Savings > Offset.Zero ? "DAYLIGHT" : "STANDARD")
                {
                    Start = new CalDateTime(
                        interval.HasStart
                            ? interval.Start.WithOffset(before).LocalDateTime.ToDateTimeUnspecified()
                            : new DateTime(1970, 1, 1),
                        null
                    ),
                    OffsetFrom = new UtcOffset(before.ToTimeSpan()),
                    OffsetTo = new UtcOffset(interval.WallOffset.ToTimeSpan()),
                    TimeZoneName = interval.Name,
                }
            );
        }

        return described;
    }
}
