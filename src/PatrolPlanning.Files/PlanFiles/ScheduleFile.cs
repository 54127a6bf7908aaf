using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Reads a schedule: an object with tours or onDuty. A result is one too, so a result's other fields are passed over.</summary>
internal static class ScheduleFile
{
    private static readonly string[] Known =
    [
        "tours",
        "onDuty",
        "name",
        "$schema",
        .. typeof(PlanResult).GetProperties().Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name)),
    ];

    public static Schedule Read(ReadOnlySpan<byte> bytes, Plan plan) =>
        Read(JsonField.Parse(bytes).Object(Known), plan);

    /// <summary>JSON starts with a brace or a comment. Anything else is read as a table.</summary>
    public static bool IsJson(ReadOnlySpan<byte> bytes) =>
        TextEncodings.Decode(bytes[..Math.Min(bytes.Length, 4096)]).TrimStart()
            is ['{' or '[' or '/' or '`', ..]
                and var text
        && text.Contains('{');

    public static Schedule Read(JsonField root, Plan plan)
    {
        var schedule = new Schedule
        {
            Tours = root["tours"].Optional(tours => tours.List(ReadTour)),
            OnDuty = root["onDuty"].Optional(counts => counts.List(count => count.Whole())),
        };
        if (schedule is { Tours: not null, OnDuty: not null })
            root["onDuty"].Fail("Tours are given too, and the two could disagree. Keep one.");
        ScheduleRules.Check(plan, schedule, root.Faults);
        root.Faults.ThrowIfAny();
        return ScheduleRules.Complete(plan, schedule);
    }

    private static ScheduledTour ReadTour(JsonField tour) =>
        new()
        {
            Start = tour.Object("start", "hours", "cars", "meals", "day")["start"].Time(),
            Day = tour["day"].Maybe(day => day.Day()),
            Hours = tour["hours"].Number(),
            Cars = tour["cars"].Whole(),
            Meals = tour["meals"].Optional(meals => meals.List(ReadMeal)) ?? [],
        };

    // A meal's day follows from its tour, so one that is written out is accepted and not needed.
    private static ScheduledMeal ReadMeal(JsonField meal) =>
        new(
            meal.Object("start", "cars", "minutes", "day")["start"].Time(),
            meal["cars"].Whole(),
            meal["minutes"].Maybe(minutes => minutes.Whole())
        );
}
