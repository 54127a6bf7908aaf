using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Files.Exports;

/// <summary>The tables of a workbook. The tours and the meals both read back as a schedule.</summary>
internal static class PlanSheets
{
    private const int MostCarRows = 200_000;

    private const string Model =
        "Calls come at random and are served in order, one car to a call, for exponential times.";

    public static Sheet Tours(Plan plan, PlanResult result) =>
        Dated(
            plan,
            "Tours",
            ["Start", "End", "Hours", "Cars", "Meals", "Meal minutes"],
            (result.Tours ?? []).Select(TourRow)
        );

    public static Sheet Meals(Plan plan, PlanResult result)
    {
        if (result.Cars > MostCarRows)
        {
            object?[] note = [$"There are more than {MostCarRows:N0} cars to list. The tours give their meals."];
            return new Sheet("Meals", ["Note"], [note]);
        }

        var rows = (result.Tours ?? []).SelectMany(CarRows);
        return Dated(plan, "Meals", ["Start", "End", "Car", "Meal", "Meal ends", "Meal minutes"], rows);
    }

    public static Sheet Hourly(Plan plan, PlanResult result) =>
        Dated(
            plan,
            "Hourly measures",
            [
                "Start",
                "Calls per hour",
                "Required",
                "On duty",
                "Delay probability",
                "Peak delay probability",
                "Queue probability",
                "Mean queue",
                "Mean free cars",
                "Meets target",
            ],
            result.Slots.Select(slot =>
                new object?[]
                {
                    slot.Day,
                    slot.Start,
                    slot.CallsPerHour,
                    slot.Required,
                    slot.OnDuty,
                    slot.DelayProbability,
                    slot.PeakDelayProbability,
                    slot.QueueProbability,
                    slot.MeanQueue,
                    slot.MeanFreeCars,
                    slot.MissesUnderOverride == true ? "no, under an override" : YesOrNo(slot.MeetsTarget),
                }
            )
        );

    public static Sheet Facts(string name, IEnumerable<(string Name, string Text)> facts) =>
        new(name, ["Item", "Value"], [.. facts.Select(fact => new object?[] { fact.Name, fact.Text })]);

    /// <summary>What the plan asks, in words.</summary>
    public static IEnumerable<(string Name, string Text)> Assumptions(Plan plan)
    {
        var (demand, needs, limits) = (plan.Demand, plan.Requirements, plan.Constraints);
        (string, string?)[] facts =
        [
            (
                "Calls",
                $"{Words.Number(demand.CallsPerHour.Average() * 24, "#,0.#")} a day, up to "
                    + $"{Words.Number(demand.CallsPerHour.Max(), "#,0.#")} an hour, planned for a {(plan.Cycle.IsWeek ? "week" : "day")} in {plan.SlotMinutes}-minute slots"
            ),
            (
                "Time on a call",
                string.Join(
                    " to ",
                    new[] { demand.ServiceMinutes.Min(), demand.ServiceMinutes.Max() }
                        .Distinct()
                        .Select(minutes => Words.Number(minutes, "0.#"))
                ) + " minutes"
            ),
            .. demand.Source?.Files.Select(file => ("Read from", (string?)$"{file.Name}, SHA-256 {file.Sha256}")) ?? [],
            ("Read with", demand.Source?.Options is [_, ..] options ? string.Join(", ", options) : null),
            .. demand.Source?.Warnings?.Select(warning => ("Warning when read", (string?)warning)) ?? [],
            ("Target", $"{Words.List(Target.Of(needs).Select(target => target.Assumption))}, {needs.Basis.Describe()}"),
            (
                "Aim",
                plan.Objective == Objective.BestService
                    ? "the best service from the cars there are"
                    : "the fewest car-hours"
            ),
            ("Cars on duty, at least", $"{needs.MinCars}"),
            .. needs.Overrides.Select(item =>
                (
                    "Override",
                    (string?)
                        $"{string.Join(", ", item.Days ?? [])} {item.From}–{item.To}, {Words.Count(item.Cars, "car")}: {item.Reason}".Trim()
                )
            ),
            .. limits.Tours.Select(rule =>
                (
                    "Tours",
                    (string?)(
                        $"{Words.Count(rule.Hours, "hour")}, starting at "
                        + $"{(rule.Starts is { } starts ? Words.List(starts.Select(start => $"{start}"), last: "or") : "any time")}, with "
                        + (
                            rule.Meal is { } meal
                                ? $"a {meal.Minutes}-minute meal in "
                                    + $"{(meal.TourHours is { } hours ? "tour hour " + Words.List(hours.Select(hour => $"{hour}"), last: "or") : "any hour")}"
                                : "no meal"
                        )
                    )
                )
            ),
            .. limits.Assumptions().Select(fact => (fact.Name, (string?)fact.Text)),
            ("Time zone", plan.TimeZone),
            (
                "Staffing",
                plan.Staffing is { } staffing
                    ? $"{Words.Count(staffing.OfficersPerCar, "officer")} a car, each on duty "
                        + $"{Words.Count(staffing.DutyHoursPerOfficerYear, "hour")} a year"
                    : null
            ),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Item2)).Select(fact => (fact.Item1, fact.Item2 ?? ""));
    }

    public static Sheet[] Workbook(Plan plan, PlanResult result, IEnumerable<(string Name, string Text)> approval) =>
        [
            .. result.Tours is null ? Array.Empty<Sheet>() : [Tours(plan, result), Meals(plan, result)],
            Hourly(plan, result),
            Facts(
                "Assumptions",
                [
                    ("Plan", plan.Name),
                    ("Precinct", plan.Precinct ?? "none"),
                    ("Result", $"{result.Verdict}. {result.Totals()}. {result.Standing(plan)}"),
                    .. result.Shortfalls().Select(shortfall => ("Shortfall", shortfall)),
                    .. Assumptions(plan),
                    ("Model", $"{Model} Patrol Planning {Planner.Version}."),
                ]
            ),
            Facts("Approval", approval),
        ];

    /// <summary>A table that stands alone carries the warning in a column of its own, so it still reads back.</summary>
    public static Sheet Warned(Sheet sheet, PlanResult result)
    {
        if (result.OverrideWarning() is not { } warning)
            return sheet;

        var rows = sheet.Rows.Select(object?[] (row, i) => [.. row, i == 0 ? warning : null]);
        return sheet with { Header = [.. sheet.Header, "Warning"], Rows = [.. rows] };
    }

    private static string YesOrNo(bool isSo) => isSo ? "yes" : "no";

    private static object?[] TourRow(ScheduledTour tour)
    {
        var mealLengths = tour.Meals.Select(meal => meal.Minutes).Distinct().ToList();
        var commonLength = mealLengths.Count == 1 ? mealLengths[0] : null;
        return [tour.Day, tour.Start, tour.End, tour.Hours, tour.Cars, tour.MealList(), commonLength];
    }

    /// <summary>The tour's meals are dealt to its cars in order. Cars left over have none.</summary>
    private static IEnumerable<object?[]> CarRows(ScheduledTour tour)
    {
        var meals = tour.Meals.SelectMany(meal => Enumerable.Repeat(meal, meal.Cars)).Take(tour.Cars).ToList();
        for (var car = 0; car < tour.Cars; car++)
        {
            var meal = meals.ElementAtOrDefault(car);
            var mealEnd = meal?.Start.Plus(meal.Minutes ?? 0);
            yield return [tour.Day, tour.Start, tour.End, car + 1, meal?.Start, mealEnd, meal?.Minutes];
        }
    }

    /// <summary>Each row starts with its day, which only a week shows.</summary>
    private static Sheet Dated(Plan plan, string name, string[] header, IEnumerable<object?[]> rows) =>
        plan.Cycle.IsWeek
            ? new Sheet(name, ["Day", .. header], [.. rows])
            : new Sheet(name, header, [.. rows.Select(row => row[1..])]);
}
