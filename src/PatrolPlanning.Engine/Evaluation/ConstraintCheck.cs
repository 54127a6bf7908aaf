using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>
/// Holds a completed schedule against a plan's constraints. It shares nothing with the solver's model or with the
/// constraints' own files, which it checks.
/// </summary>
internal static class ConstraintCheck
{
    public static List<Violation> Violations(Plan plan, SlotNeeds needs, Schedule schedule, Duty duty)
    {
        var limits = plan.Constraints;
        var tours = schedule.Tours ?? [];
        (string Constraint, IEnumerable<string> Messages)[] checks =
        [
            ("tours", Tours(limits, tours)),
            ("meal", tours.SelectMany(tour => Meal(limits.RuleFor(tour), tour))),
            ("maxStartTimes", MaxStartTimes(limits, tours)),
            ("sameEveryDay", SameEveryDay(plan, tours)),
            ("minCarsPerTour", MinCarsPerTour(limits, tours)),
            ("maxCars", MaxCars(limits, tours)),
            ("maxCarsAtOnce", MaxCarsAtOnce(plan, duty)),
            ("minCars", MinCars(plan, needs, duty)),
            ("overrides", Overrides(plan, needs, duty)),
        ];
        return
        [
            .. checks.SelectMany(check => check.Messages.Select(message => new Violation(check.Constraint, message))),
        ];
    }

    public static string Name(ScheduledTour tour) =>
        $"{Words.Number(tour.Hours)}-hour tour at {$"{tour.Day} {tour.Start}".Trim()}";

    private static IEnumerable<string> Tours(Constraints limits, IReadOnlyList<ScheduledTour> tours) =>
        tours.Where(tour => limits.RuleFor(tour) is null).Select(tour => $"The plan allows no {Name(tour)}.");

    private static IEnumerable<string> Meal(TourRule? rule, ScheduledTour tour)
    {
        if (rule is null)
            yield break;
        if (rule.Meal is not { } allowed)
        {
            if (tour.Meals.Count > 0)
                yield return $"The {Name(tour)} has meals, and the plan gives it none.";
            yield break;
        }

        var fed = tour.Meals.Sum(meal => (long)meal.Cars);
        if (fed != tour.Cars)
        {
            var counts = $"{Words.Count(tour.Cars, "car")} and {Words.Count(fed, "meal")}";
            yield return $"The {Name(tour)} has {counts}. Each car takes one.";
        }

        foreach (var meal in tour.Meals)
        {
            var subject = $"The meal at {meal.Start} on the {Name(tour)}";
            var minutes = meal.Minutes.GetValueOrDefault();
            var hoursTaken = Enumerable
                .Range(meal.Start.Since(tour.Start), minutes)
                .Select(minute => (minute / 60) + 1);
            if (minutes != allowed.Minutes)
                yield return $"{subject} lasts {minutes} minutes, and the plan gives {allowed.Minutes}.";
            else if (allowed.TourHours is { } hours && !hoursTaken.All(hours.Contains))
                yield return $"{subject} is outside tour hours {string.Join(", ", hours)}.";
        }
    }

    private static IEnumerable<string> MaxStartTimes(Constraints limits, IReadOnlyList<ScheduledTour> tours)
    {
        var starts = tours.DistinctBy(tour => tour.Start).Count();
        if (starts > limits.MaxStartTimes)
            yield return $"Tours start at {starts} times, and maxStartTimes is {limits.MaxStartTimes}.";
    }

    private static IEnumerable<string> SameEveryDay(Plan plan, IReadOnlyList<ScheduledTour> tours)
    {
        if (!plan.Constraints.SameEveryDay)
            yield break;
        foreach (var days in tours.GroupBy(tour => (tour.Start, tour.Hours)))
        {
            var name = Name(days.First() with { Day = null });
            if (days.Count() != plan.Cycle.Days || days.DistinctBy(tour => tour.Cars).Count() > 1)
                yield return $"The {name} does not have the same cars on all seven days.";
        }
    }

    private static IEnumerable<string> MinCarsPerTour(Constraints limits, IReadOnlyList<ScheduledTour> tours) =>
        tours
            .Where(tour => tour.Cars < limits.MinCarsPerTour)
            .Select(tour =>
                $"The {Name(tour)} has {Words.Count(tour.Cars, "car")}, and minCarsPerTour is {limits.MinCarsPerTour}."
            );

    private static IEnumerable<string> MaxCars(Constraints limits, IReadOnlyList<ScheduledTour> tours)
    {
        var cars = tours.Sum(tour => (long)tour.Cars);
        if (cars > limits.MaxCars)
            yield return $"It has {cars} cars, and maxCars is {limits.MaxCars}.";
    }

    private static IEnumerable<string> MaxCarsAtOnce(Plan plan, Duty duty)
    {
        var most = plan.Constraints.MaxCarsAtOnce;
        var what = $"Up to {duty.Out.Max()} cars are out, and maxCarsAtOnce is {most}";
        return Hours(plan, slot => duty.Out[slot] > most, what);
    }

    private static IEnumerable<string> MinCars(Plan plan, SlotNeeds needs, Duty duty)
    {
        var what = $"Fewer than {Words.Count(plan.Requirements.MinCars, "car")} on duty";
        return Hours(plan, slot => needs.Overridden[slot] is null && duty.OnDuty[slot] < needs.Least[slot], what);
    }

    private static IEnumerable<string> Overrides(Plan plan, SlotNeeds needs, Duty duty) =>
        Hours(plan, slot => duty.OnDuty[slot] < needs.Overridden[slot], "Fewer cars on duty than an override needs");

    private static IEnumerable<string> Hours(Plan plan, Func<int, bool> broken, string what) =>
        plan.Cycle.Runs(broken).Count > 0 ? [$"{what}: {plan.Cycle.Label(broken)}."] : [];
}
