using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Studies;

/// <summary>What other start times, tour lengths and weekly patterns would cost.</summary>
internal static class TourStudies
{
    /// <summary>The report's Table 2.</summary>
    public static Study ExtraStart(StudyRequest request)
    {
        var plan = request.Plan.Unlimited();
        if (plan.Constraints.Tours.All(rule => rule.Starts is null))
            throw new BadInputException(
                "constraints.tours",
                "The plan already allows any start. List its starts, or run the start-count study."
            );
        var own = plan.Constraints.Tours[0].Meal;
        var windows =
            request.Meals.Count > 0
                ? request.Meals.Select(meal => (meal.Name, Hours: (int[]?)meal.Hours))
                :
                [
                    (
                        own is null ? "none"
                        : own.TourHours is { } hours ? string.Join(',', hours)
                        : "any",
                        null
                    ),
                ];
        var starts = (request.Starts.Count > 0 ? request.Starts : plan.AnyHour().Except(plan.ListedStarts()))
            .Select(start => (ClockTime?)start)
            .Prepend(null);
        var cases = starts.SelectMany(start => windows.Select(window => (Start: start, Window: window))).ToList();
        var trials = request.Solve(
            cases.Select(each =>
                plan with
                {
                    Constraints = plan.Constraints with
                    {
                        MaxStartTimes = plan.Constraints.MaxStartTimes + (each.Start is null ? 0 : 1),
                        Tours =
                        [
                            .. plan.Constraints.Tours.Select(
                                (rule, i) =>
                                    rule with
                                    {
                                        Starts =
                                            each.Start is { } start
                                            && rule.Starts is { } listed
                                            && !plan
                                                .Constraints.Tours.Where(
                                                    (other, j) =>
                                                        other.Hours == rule.Hours && (j < i || other.Allows(start))
                                                )
                                                .Any()
                                                ? [.. listed, start]
                                                : rule.Starts,
                                        Meal = each.Window.Hours is { } allowed
                                            ? new MealRule(rule.Meal?.Minutes ?? 60, allowed)
                                            : rule.Meal,
                                    }
                            ),
                        ],
                    },
                }
            )
        );
        var rows = cases
            .Zip(trials, (each, trial) =>
                (
                    each.Start,
                    Meals: each.Window.Name,
                    Trial: trial,
                    Without: trials[cases.FindIndex(other => other.Window == each.Window)]
                )
            )
            .ToList();
        var best = rows.OrderBy(row => row.Trial.Cost).ThenBy(row => row.Start is not null).First();
        return Study.Of(
            best.Start is null
                ? $"No extra start beats {best.Trial.Cars()}, with meals in hours {best.Meals}."
                : $"A start at {best.Start} with meals in hours {best.Meals} needs {best.Trial.Cars()}, against {best.Without.Cars()} without it.",
            [new("start", "Extra start"), new("meals", "Meal hours"), .. Trials.Costs, new("saved", "Cars saved")],
            rows.Select(row =>
                row.Trial.Row(
                    new
                    {
                        row.Start,
                        row.Meals,
                        row.Trial.Result?.Cars,
                        row.Trial.Result?.CarHours,
                        row.Trial.Result?.Optimal,
                        Saved = row.Without.Result?.Cars - row.Trial.Result?.Cars,
                    }
                )
            ),
            "cars",
            labels: 2
        );
    }

    public static Study StartCount(StudyRequest request)
    {
        var plan = request.Plan.Unlimited();
        var trials = request.Solve(
            request
                .ValuesOr(3, 4, 5, 6)
                .Select(count => (int?)count)
                .Append(null)
                .Select(count => plan.WithStarts(plan.AnyHour(), count))
        );
        var enough = trials.MinBy(trial => trial.Cost) ?? trials[0];
        return Study.Of(
            enough.Plan.Constraints.MaxStartTimes is { } most
                ? $"{Words.Count(most, "start time")} need {enough.Cars()}, and more save nothing."
                : $"With a start in any hour it takes {enough.Cars()}, against {trials[^2].Cars()} with {trials[^2].Plan.Constraints.MaxStartTimes}.",
            [new("startTimes", "Start times"), .. Trials.Costs, new("starts", "Starts")],
            trials.Select(trial =>
                trial.Row(
                    new
                    {
                        StartTimes = trial.Plan.Constraints.MaxStartTimes ?? plan.AnyHour().Length,
                        trial.Result?.Cars,
                        trial.Result?.CarHours,
                        trial.Result?.Optimal,
                        trial.Starts,
                    }
                )
            ),
            "cars"
        );
    }

    /// <summary>Each length may start in any hour, with as many start times as the plan has and its meal window moved to the tour's middle.</summary>
    public static Study TourLength(StudyRequest request)
    {
        var (plan, lengths) = (request.Plan.Unlimited(), request.ValuesOr(8, 10, 12).Distinct().Order().ToArray());
        var model = plan.Constraints.Tours[0];
        TourRule Rule(double hours) =>
            plan.Constraints.Tours.FirstOrDefault(rule => rule.Hours == hours)
            ?? model with
            {
                Hours = hours,
                Meal = model.Meal is { TourHours: { } window } meal
                    ? meal with
                    {
                        TourHours =
                        [
                            .. window
                                .Select(hour =>
                                    Math.Clamp(hour + (int)((hours - model.Hours) / 2), 1, (int)Math.Ceiling(hours))
                                )
                                .Distinct(),
                        ],
                    }
                    : model.Meal,
            };
        double[][] mixes =
        [
            .. Enumerable
                .Range(1, (1 << lengths.Length) - 1)
                .Select(mask => lengths.Where((_, i) => (mask & (1 << i)) != 0).ToArray())
                .Where(mix => mix.Length <= 2 || mix.Length == lengths.Length)
                .OrderBy(mix => mix.Length),
        ];
        var trials = request.Solve(
            mixes.Select(mix =>
                (plan with { Constraints = plan.Constraints with { Tours = [.. mix.Select(Rule)] } }).WithStarts(
                    plan.AnyHour(),
                    plan.StartCount()
                )
            )
        );
        static string Name(Trial trial) =>
            string.Join('+', trial.Plan.Constraints.Tours.Select(rule => Words.Number(rule.Hours)));
        var best = trials.MinBy(trial => trial.Cost) ?? trials[0];
        return Study.Of(
            $"Tours of {Name(best)} hours cost least, at {best.Cars()}{(best == trials[0] ? "" : $", against {trials[0].Cars()} for {Name(trials[0])} hours")}.",
            [new("hours", "Tour hours"), .. Trials.Costs, new("starts", "Starts")],
            trials.Select(trial =>
                trial.Row(
                    new
                    {
                        Hours = Name(trial),
                        trial.Result?.Cars,
                        trial.Result?.CarHours,
                        trial.Result?.Optimal,
                        trial.Starts,
                    }
                )
            ),
            "carHours"
        );
    }

    /// <summary>The report's Table 4 is the row on averaged rates. Every row is judged on each day's own rates.</summary>
    public static Study Weekdays(StudyRequest request)
    {
        if (!request.Plan.Cycle.IsWeek)
            throw new BadInputException("demand.callsPerHour", "This study needs a week of call rates.");
        var plan = request.Plan.Unlimited() with
        {
            Constraints = request.Plan.Constraints with { MaxCars = null, SameEveryDay = false },
        };
        int[] split = [0, 0, 0, 0, 0, 1, 1];
        var perDay = plan.Demand.CallsPerHour.Count / 7;
        var averaged = plan.WithDemand(
            (_, i) =>
                Enumerable
                    .Range(0, 7)
                    .Where(day => split[day] == split[i / perDay])
                    .Average(day => plan.Demand.CallsPerHour[(day * perDay) + (i % perDay)])
        );
        (string Name, Plan Plan, int[]? Days)[] patterns =
        [
            ("the same every day", plan with { Constraints = plan.Constraints with { SameEveryDay = true } }, null),
            ("weekday and weekend", plan, split),
            ("weekday and weekend, on averaged rates", averaged, split),
            ("each day its own", plan, null),
        ];
        var trials = request.Each(patterns, pattern => request.Solve(pattern.Plan, pattern.Days));
        return Study.Of(
            $"One schedule for all days takes {trials[0].Cars()}, weekday and weekend schedules {trials[1].Cars()}, and each day its own {trials[3].Cars()}.",
            [
                new("pattern", "Schedules"),
                .. Trials.Costs,
                new("days", "Cars, Mon to Sun"),
                new("worstDelayProbability", "Worst slot", "0.0%"),
                new("meetsTarget", "Meets target"),
            ],
            patterns.Zip(trials, (pattern, trial) =>
            {
                var real = trial.Result is { } result
                    ? Trials.OrNull(() => request.Evaluate(plan, result.Schedule))
                    : null;
                var days = trial.Result?.Tours is { } tours
                    ? string.Join(
                        ' ',
                        Enum.GetValues<Weekday>()
                            .Select(day => tours.Where(tour => tour.Day == day).Sum(tour => tour.Cars))
                    )
                    : null;
                var row = trial.Row(
                    new
                    {
                        Pattern = pattern.Name,
                        trial.Result?.Cars,
                        trial.Result?.CarHours,
                        trial.Result?.Optimal,
                        Days = days,
                        real?.WorstDelayProbability,
                        real?.MeetsTarget,
                    }
                );
                return pattern.Days is null || real is null
                    ? row
                    : row with
                    {
                        Adoption = new Adoption(Schedule: real.Schedule),
                    };
            }),
            "cars"
        );
    }

    /// <summary>Each must move a twelfth of the cars to other tours than every one before it, and may use one start time more than the first.</summary>
    public static Study Alternatives(StudyRequest request)
    {
        var (plan, count) = (request.Plan, (int)request.ValuesOr(5)[0]);
        var rosters = new Scheduler(plan, request.SolveOptions).Alternatives(count, found =>
            request.Progress?.Invoke($"{found} of {count}")
        );
        var results = request
            .Each(rosters, roster => request.Evaluate(plan, roster.ToSchedule()))
            .OrderBy(result => result.WorstDelayProbability)
            .ToList();
        return Study.Of(
            results.Count == 1
                ? $"No other schedule of {Words.Count(results[0].CarHours, "car-hour")} was found that really differs."
                : $"{results.Count} schedules of {Words.Count(results[0].CarHours, "car-hour")} really differ, and the best of them delays {Words.Percent(results[0].WorstDelayProbability, "0.00")} in its worst slot.",
            [
                new("rank", "Rank"),
                .. Trials.Costs[..2],
                new("worstDelayProbability", "Worst slot", "0.00%"),
                new("delayProbability", "All callers", "0.00%"),
                new("tours", "Cars by start"),
            ],
            results.Select(
                (result, i) =>
                    new StudyRow(
                        new
                        {
                            Rank = i + 1,
                            result.Cars,
                            result.CarHours,
                            result.WorstDelayProbability,
                            DelayProbability = result.Delayed(),
                            Tours = ByStart(result),
                        },
                        new Adoption(Schedule: result.Schedule)
                    )
            ),
            "worstDelayProbability"
        );
    }

    private static string ByStart(PlanResult result) =>
        string.Join(
            ", ",
            (result.Tours ?? [])
                .GroupBy(tour => tour.Start)
                .OrderBy(same => same.Key.Minutes)
                .Select(same => $"{same.Sum(tour => tour.Cars)} at {same.Key}")
        );
}
