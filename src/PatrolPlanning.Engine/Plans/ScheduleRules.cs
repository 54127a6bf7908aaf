namespace PatrolPlanning.Engine.Plans;

/// <summary>What a schedule must be for it to be laid on a plan's slots at all. Breaking a constraint is no fault here.</summary>
internal static class ScheduleRules
{
    /// <summary>Gives the schedule with every tour's day and every meal's length filled in, and equal tours joined.</summary>
    public static Schedule Complete(Plan plan, Schedule schedule)
    {
        var faults = new Faults();
        Check(plan, schedule, faults);
        faults.ThrowIfAny();
        if (schedule.Tours is not { } tours)
            return schedule;

        var dated = tours
            .Where(tour => tour.Cars > 0)
            .SelectMany(tour =>
                tour.Day is null && plan.Cycle.IsWeek
                    ? Enum.GetValues<Weekday>().Select(day => tour with { Day = day })
                    : [tour]
            );
        var joined = dated
            .GroupBy(tour => (tour.Day, tour.Start.Minutes, tour.Hours))
            .OrderBy(same => same.Key)
            .Select(same =>
                same.First() with
                {
                    Cars = same.Sum(tour => tour.Cars),
                    Meals =
                    [
                        .. same.SelectMany(tour => tour.Meals)
                            .Where(meal => meal.Cars > 0)
                            .GroupBy(meal =>
                                (
                                    Offset: meal.Start.Since(same.First().Start),
                                    Minutes: MealMinutes(plan, same.First(), meal)
                                )
                            )
                            .OrderBy(meals => meals.Key)
                            .Select(meals => new ScheduledMeal(
                                meals.First().Start,
                                meals.Sum(meal => meal.Cars),
                                meals.Key.Minutes
                            )),
                    ],
                }
            );
        return new Schedule { Tours = [.. joined] };
    }

    public static void Check(Plan plan, Schedule schedule, Faults faults)
    {
        if (schedule.Tours is { } tours)
        {
            if (
                faults.Require(
                    tours.Count <= Limits.ScheduledTours,
                    "tours",
                    $"It has {tours.Count} entries, and the limit is {Limits.ScheduledTours}. Join tours that start together."
                )
            )
                foreach (var (i, tour) in tours.Index())
                    CheckTour(plan, tour, $"tours[{i}]", faults);
            if (faults.Count == 0 && tours.Sum(tour => (long)tour.Cars) > Limits.CarTours)
                faults.Add(
                    "tours",
                    $"They hold more than {Words.Number(Limits.CarTours, "#,0")} cars. Check the counts."
                );
        }
        else if (schedule.OnDuty is { } counts)
        {
            faults.Require(
                counts.Count == plan.Cycle.Slots,
                "onDuty",
                $"It has {counts.Count} counts. Give one for each of the plan's {plan.Cycle.Slots} slots."
            );
            foreach (var (i, count) in counts.Index())
                faults.InRange(count, 0, Limits.Cars, $"onDuty[{i}]");
        }
        else
        {
            faults.Add("tours", "It is missing. Give tours, or onDuty with a count for each slot.");
        }
    }

    private static int MealMinutes(Plan plan, ScheduledTour tour, ScheduledMeal meal) =>
        meal.Minutes
        ?? plan.Constraints.RuleFor(tour)?.Meal?.Minutes
        ?? plan.Constraints.Tours.OrderBy(rule => Math.Abs(rule.Hours - tour.Hours))
            .Select(rule => rule.Meal?.Minutes)
            .FirstOrDefault(minutes => minutes is not null)
        ?? 60;

    public static void CheckTour(Plan plan, ScheduledTour tour, string field, Faults faults)
    {
        faults.Require(
            tour.Day is null || plan.Cycle.IsWeek,
            field + ".day",
            "The plan covers one day. Leave day out, or use a plan with a week of call rates."
        );
        PlanRules.OnSlot(tour.Start, plan.SlotMinutes, field + ".start", faults);
        if (faults.InRange(tour.Hours, 0.25, 24, field + ".hours"))
            PlanRules.WholeSlots(tour.Hours * 60, plan.SlotMinutes, field + ".hours", faults);
        faults.InRange(tour.Cars, 0, Limits.Cars, field + ".cars");
        if (faults.Touches(field))
            return;

        var eating = new long[plan.Cycle.SlotsIn(tour.Hours)];
        foreach (var (i, meal) in tour.Meals.Index())
        {
            var place = $"{field}.meals[{i}]";
            int offset = meal.Start.Since(tour.Start),
                minutes = MealMinutes(plan, tour, meal);
            faults.InRange(meal.Cars, 0, Limits.Cars, place + ".cars");
            PlanRules.OnSlot(meal.Start, plan.SlotMinutes, place + ".start", faults);
            if (faults.InRange(minutes, 15, 1440, place + ".minutes"))
                PlanRules.WholeSlots(minutes, plan.SlotMinutes, place + ".minutes", faults);
            if (
                faults.Touches(place)
                || !faults.Require(
                    offset + minutes <= tour.Hours * 60,
                    place + ".start",
                    $"A {minutes}-minute meal at {meal.Start} is not within the tour {tour.Start}–{tour.End}. Move it."
                )
            )
                continue;
            for (var minute = offset; minute < offset + minutes; minute += plan.SlotMinutes)
                eating[minute / plan.SlotMinutes] += meal.Cars;
        }

        faults.Require(
            eating.Max() <= tour.Cars,
            field + ".meals",
            $"{eating.Max()} cars eat at once, but the tour has {tour.Cars}. Correct the counts."
        );
    }
}
