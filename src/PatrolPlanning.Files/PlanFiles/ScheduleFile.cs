using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Reads a schedule: an object with tours or onDuty. A result is one too, and its other fields pass.</summary>
internal static class ScheduleFile
{
    private const int BytesToTellJsonBy = 4096;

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

    /// <summary>JSON starts with a bracket, a comment or a code fence. Anything else is read as a table.</summary>
    public static bool IsJson(ReadOnlySpan<byte> bytes)
    {
        var opening = TextEncodings.Decode(bytes[..Math.Min(bytes.Length, BytesToTellJsonBy)]).TrimStart();
        return opening is ['{' or '[' or '/' or '`', ..] && opening.Contains('{');
    }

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

    private static ScheduledTour ReadTour(JsonField tour)
    {
        tour.Object("start", "hours", "cars", "meals", "day");
        return new ScheduledTour
        {
            Start = tour["start"].Time(),
            Day = tour["day"].Maybe(day => day.Day()),
            Hours = tour["hours"].Number(),
            Cars = tour["cars"].Whole(),
            Meals = tour["meals"].Optional(meals => meals.List(ReadMeal)) ?? [],
        };
    }

    private static ScheduledMeal ReadMeal(JsonField meal)
    {
        // A meal's day follows from its tour, so one that is written out is accepted and not needed.
        meal.Object("start", "cars", "minutes", "day");
        return new ScheduledMeal(
            meal["start"].Time(),
            meal["cars"].Whole(),
            meal["minutes"].Maybe(minutes => minutes.Whole())
        );
    }
}
