using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Studies;

/// <summary>What service costs in cars, and what cars buy in service.</summary>
internal static class ServiceStudies
{
    /// <summary>The report's Figure 8.</summary>
    public static Study ServiceLevel(StudyRequest request)
    {
        var trials = request.Solve(
            request.ValuesOr(0.01, 0.05, 0.1, 0.2, 0.3, 0.5).Select(request.Plan.Unlimited().WithTarget)
        );
        static string Says(Trial trial) =>
            $"a target of {Words.Percent(trial.Plan.Requirements.MaxDelayProbability ?? 0, "0.##")} takes {trial.Cars()}";
        return Study.Of(
            $"A{Says(trials[0])[1..]}{(trials.Length > 1 ? $", and {Says(trials[^1])}" : "")}.",
            [new("target", "Target", "0.##%"), .. Trials.Costs],
            trials.Select(trial =>
                trial.Row(
                    new
                    {
                        Target = trial.Plan.Requirements.MaxDelayProbability,
                        trial.Result?.Cars,
                        trial.Result?.CarHours,
                        trial.Result?.Optimal,
                    }
                )
            ),
            "cars"
        );
    }

    public static Study NextCar(StudyRequest request)
    {
        var (plan, held) = (request.Plan, request.InHand());
        var step = plan.Constraints.SameEveryDay ? plan.Cycle.Days : 1;
        var sizes = request.ValuesOr([
            .. Enumerable.Range(-2, 5).Select(more => (double)(held.Cars ?? 0) + (more * step)).Where(cars => cars > 0),
        ]);
        var trials = request.Solve(sizes.Select(cars => plan.WithCars((int)cars)));
        var (more, fewer) = (
            OneCar(request, held, +1).MinBy(change => change.Delayed),
            OneCar(request, held, -1).MinBy(change => change.Delayed)
        );
        return Study.Of(
            $"One more car helps most on the {more?.Tour}, cutting callers delayed from {Words.Percent(held.Delayed(), "0.00")} to {Words.Percent(more?.Delayed ?? 0, "0.00")}; "
                + $"one fewer hurts least on the {fewer?.Tour}, raising them to {Words.Percent(fewer?.Delayed ?? 1, "0.00")}.",
            [
                new("cars", "Cars"),
                new("worstDelayProbability", "Worst slot", "0.0%"),
                new("delayProbability", "All callers", "0.0%"),
                new("meetsTarget", "Meets target"),
                new("optimal", "Proved"),
                new("used", "Cars used"),
            ],
            trials.Select(trial =>
                trial.Row(
                    new
                    {
                        Cars = trial.Plan.Constraints.MaxCars,
                        trial.Result?.WorstDelayProbability,
                        DelayProbability = trial.Result?.Delayed(),
                        trial.Result?.MeetsTarget,
                        trial.Result?.Optimal,
                        Used = trial.Result?.Cars,
                    }
                )
            ),
            "worstDelayProbability"
        );
    }

    public static Study Sensitivity(StudyRequest request)
    {
        var (plan, held, more) = (request.Plan, request.InHand(), request.ValuesOr(0.1)[0]);
        var (by, shortOne) = (Words.Percent(more, "0.#"), OneCar(request, held, -1).MaxBy(change => change.Delayed));
        (string Name, Plan Plan, Schedule Schedule)[] cases =
        [
            ("as planned", plan, held.Schedule),
            ($"{by} more calls", plan.WithDemand((rate, _) => rate * (1 + more)), held.Schedule),
            ($"{by} longer calls", plan.WithDemand((rate, _) => rate, 1 + more), held.Schedule),
            ("more and longer calls", plan.WithDemand((rate, _) => rate * (1 + more), 1 + more), held.Schedule),
            ($"a car short on the {shortOne?.Tour}", plan, shortOne?.Schedule ?? held.Schedule),
        ];
        var rows = request.Each(cases, each =>
            (
                each.Name,
                each.Schedule,
                Result: Trials.OrNull(() => request.Evaluate(each.Plan, each.Schedule)),
                Anew: request.Solve(each.Plan.Unlimited())
            )
        );
        var failing = rows.Where(row => row.Result?.MeetsTarget != true).ToList();
        return Study.Of(
            failing.Count == 0
                ? "The schedule keeps its target in every case."
                : $"The schedule misses its target in {failing.Count} of {rows.Length} cases, and with {by} more calls its worst slot is {(rows[1].Result is { } busier ? Words.Percent(busier.WorstDelayProbability) : "overloaded")}.",
            [
                new("case", "Case"),
                new("worstDelayProbability", "Worst slot", "0.0%"),
                new("hoursMissed", "Hours missed"),
                new("meetsTarget", "Meets target"),
                new("carsNeeded", "Cars needed"),
            ],
            rows.Select(
                (row, i) =>
                    new StudyRow(
                        new
                        {
                            Case = row.Name,
                            WorstDelayProbability = row.Result?.WorstDelayProbability ?? 1,
                            HoursMissed = (row.Result?.Slots.Count(slot => !slot.MeetsTarget) ?? plan.Cycle.Slots)
                                * plan.Cycle.SlotHours,
                            MeetsTarget = row.Result?.MeetsTarget ?? false,
                            CarsNeeded = row.Anew.Result?.Cars,
                        },
                        i is 0 or 4 ? new Adoption(Schedule: row.Schedule) : new Adoption(row.Anew.Plan)
                    )
            ),
            "worstDelayProbability"
        );
    }

    /// <summary>The report's equations 7 to 9: A = Nh − λt/μ, so a share δ more patrol takes δA/h more cars.</summary>
    public static Study PatrolTime(StudyRequest request)
    {
        var held = request is { Cars: not null, WorkHours: not null, CallHours: not null } ? null : request.InHand();
        var onDuty = held?.Slots.Sum(slot => slot.OnDuty) * request.Plan.Cycle.SlotHours ?? 0;
        var cars = request.Cars ?? held?.Cars ?? 0;
        var work = request.WorkHours ?? onDuty / held?.Cars ?? 0;
        var patrol = (cars * work) - (request.CallHours ?? onDuty - held?.PatrolHours ?? 0);
        if (patrol <= 0)
            throw new BadInputException(
                "--cars",
                "These cars have no time left for patrol after their calls. Give more cars or fewer call hours."
            );
        return Study.Of(
            $"{Words.Count(cars, "car")} leave {Words.Number(patrol, "0.#")} hours for patrol, and doubling them takes {Words.Number(patrol / work, "0.00")} more cars, or {Words.Percent(patrol / work / cars, "0")}.",
            [
                new("increase", "More patrol", "0%"),
                new("patrolHours", "Patrol hours", "0.#"),
                new("extraCars", "More cars", "0.00"),
                new("extraShare", "As a share", "0%"),
                new("cars", "Whole cars"),
            ],
            request
                .ValuesOr(0.25, 0.5, 1, 2)
                .Prepend(0)
                .Distinct()
                .Select(more =>
                    (
                        More: more,
                        Extra: more * patrol / work,
                        Cars: cars + (int)Math.Ceiling((more * patrol / work) - 1e-9)
                    )
                )
                .Select(row => new StudyRow(
                    new
                    {
                        Increase = row.More,
                        PatrolHours = patrol * (1 + row.More),
                        ExtraCars = row.Extra,
                        ExtraShare = row.Extra / cars,
                        row.Cars,
                    },
                    held is null ? null : new Adoption(Schedule: WithMore(request.Plan, held.Schedule, row.Cars - cars))
                )),
            "extraCars"
        );
    }

    public static Study Officers(StudyRequest request)
    {
        var staffing = request.Staffing
            ?? request.Plan.Staffing
            ?? throw new BadInputException(
                "staffing",
                "The plan gives none. Add it, or give --officers-per-car and --duty-hours."
            );
        var (held, days) = (request.InHand(), request.Plan.Cycle.Days);
        StudyRow Row(string name, IReadOnlyList<ScheduledTour> tours)
        {
            var (hours, cars) = (tours.Sum(tour => tour.Cars * tour.Hours), tours.Sum(tour => tour.Cars));
            var posts = cars * staffing.OfficersPerCar / days;
            return new StudyRow(
                new
                {
                    Tour = name,
                    Cars = cars,
                    CarHours = hours,
                    Posts = posts,
                    ReliefFactor = staffing.OfficerYears(hours, days) / posts,
                    Officers = staffing.Officers(hours, days),
                },
                new Adoption(request.Plan with { Staffing = staffing })
            );
        }

        var total = Row("all, pooled", held.Tours ?? []);
        var years = staffing.OfficerYears(held.CarHours, days);
        return Study.Of(
            $"{Words.Count(held.Cars ?? 0, "car")} take {Words.Count(staffing.Officers(held.CarHours, days), "officer")}, since each daily post needs {Words.Number(years * days / staffing.OfficersPerCar / held.Cars ?? 0, "0.00")} people to cover days off and leave.",
            [
                new("tour", "Tour"),
                .. Trials.Costs[..2],
                new("posts", "Posts a day", "0.#"),
                new("reliefFactor", "Relief factor", "0.00"),
                new("officers", "Officers"),
            ],
            [
                .. (held.Tours ?? [])
                    .GroupBy(tour => (tour with { Day = null }).Label())
                    .OrderBy(same => same.Key, StringComparer.Ordinal)
                    .Select(same => Row(same.Key, [.. same])),
                total,
            ],
            "officers"
        );
    }

    /// <summary>Adds cars to the tours in proportion to those they have, with meals spread over the times in use.</summary>
    private static Schedule WithMore(Plan plan, Schedule schedule, int cars)
    {
        var places = (schedule.Tours ?? [])
            .SelectMany(tour =>
                tour.Meals.DefaultIfEmpty()
                    .SelectMany(meal => Enumerable.Repeat(Single(tour, meal), meal?.Cars ?? tour.Cars))
            )
            .ToList();
        return ScheduleRules.Complete(
            plan,
            new Schedule
            {
                Tours =
                [
                    .. Enumerable
                        .Range(0, cars)
                        .CountBy(i => places[(int)((i + 0.5) * places.Count / cars)])
                        .Select(added => Times(added.Key, added.Value)),
                    .. schedule.Tours ?? [],
                ],
            }
        );
    }

    private static ScheduledTour Single(ScheduledTour tour, ScheduledMeal? meal) =>
        tour with
        {
            Cars = 1,
            Meals = meal is null ? [] : [meal with { Cars = 1 }],
        };

    private static ScheduledTour Times(ScheduledTour car, int count) =>
        car with
        {
            Cars = count,
            Meals = [.. car.Meals.Select(meal => meal with { Cars = count })],
        };

    /// <summary>The schedule with one car more or fewer, for each tour and meal time in use.</summary>
    private static CarChange[] OneCar(StudyRequest request, PlanResult held, int change)
    {
        var (plan, tours, loads) = (request.Plan, held.Tours ?? [], SlotLoad.Of(request.Plan));
        return request.Each(tours.SelectMany(tour => tour.Meals.DefaultIfEmpty().Select(meal => (tour, meal))), place =>
        {
            var changed = place.tour with
            {
                Cars = place.tour.Cars + change,
                Meals =
                [
                    .. place.tour.Meals.Select(meal =>
                        meal == place.meal ? meal with { Cars = meal.Cars + change } : meal
                    ),
                ],
            };
            var schedule = new Schedule { Tours = [.. tours.Select(tour => tour == place.tour ? changed : tour)] };
            var cars = Duty.Of(plan.Cycle, schedule).OnDuty;
            var delayed =
                PeriodicQueue
                    .Solve(loads, cars, [], request.Abandon)
                    ?.Slots.Select(
                        (passage, slot) =>
                            loads[slot].CallRate * Measure.Delay.Of(passage.Average, loads[slot], cars[slot])
                    )
                    .Sum() / Math.Max(1e-300, loads.Sum(load => load.CallRate));
            return new CarChange(ConstraintCheck.Name(place.tour), schedule, delayed ?? 1);
        });
    }

    private sealed record CarChange(string Tour, Schedule Schedule, double Delayed);
}
