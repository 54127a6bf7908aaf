namespace PatrolPlanning.Engine.Plans;

/// <summary>
/// What a schedule must be for it to be laid on a plan's slots at all. Breaking a constraint is no fault here.
/// </summary>
internal static class ScheduleRules
{
    private const int ShortestMealMinutes = 15;
    private const int UsualMealMinutes = 60;

    /// <summary>
    /// Gives the schedule with every tour's day and every meal's length filled in, and equal tours joined.
    /// </summary>
    public static Schedule Complete(Plan plan, Schedule schedule)
    {
        var faults = new Faults();
        Check(plan, schedule, faults);
        faults.ThrowIfAny();
        if (schedule.Tours is not { } tours)
            return schedule;

        var joined = tours
            .Where(tour => tour.Cars > 0)
            .SelectMany(tour => Dated(tour, plan.Cycle))
            .GroupBy(tour => (tour.Day, tour.Start.Minutes, tour.Hours))
            .OrderBy(same => same.Key)
            .Select(same => Joined(plan, [.. same]));
        return new Schedule { Tours = [.. joined] };
    }

    public static void Check(Plan plan, Schedule schedule, Faults faults)
    {
        if (schedule.Tours is { } tours)
            CheckTours(plan, tours, faults);
        else if (schedule.OnDuty is { } counts)
            CheckCounts(counts, plan.Cycle, faults);
        else
            faults.Add("tours", "It is missing. Give tours, or onDuty with a count for each slot.");
    }

    public static void CheckTour(Plan plan, ScheduledTour tour, string field, Faults faults)
    {
        faults.Require(
            tour.Day is null || plan.Cycle.IsWeek,
            field + ".day",
            "The plan covers one day. Leave day out, or use a plan with a week of call rates."
        );
        SlotRules.OnSlot(tour.Start, plan.SlotMinutes, field + ".start", faults);
        TourChecks.CheckHours(tour.Hours, plan.SlotMinutes, field + ".hours", faults);
        faults.InRange(tour.Cars, 0, Limits.Cars, field + ".cars");
        if (faults.Touches(field))
            return;

        var eating = new long[plan.Cycle.SlotsIn(tour.Hours)];
        foreach (var (i, meal) in tour.Meals.Index())
        {
            var minutes = MealMinutes(plan, tour, meal);
            if (!CheckMeal(tour, meal, minutes, plan.SlotMinutes, $"{field}.meals[{i}]", faults))
                continue;
            var offset = meal.Start.Since(tour.Start);
            for (var minute = offset; minute < offset + minutes; minute += plan.SlotMinutes)
                eating[minute / plan.SlotMinutes] += meal.Cars;
        }

        faults.Require(
            eating.Max() <= tour.Cars,
            field + ".meals",
            $"{eating.Max()} cars eat at once, but the tour has {tour.Cars}. Correct the counts."
        );
    }

    private static bool CheckMeal(
        ScheduledTour tour,
        ScheduledMeal meal,
        int minutes,
        int slotMinutes,
        string field,
        Faults faults
    )
    {
        faults.InRange(meal.Cars, 0, Limits.Cars, field + ".cars");
        SlotRules.OnSlot(meal.Start, slotMinutes, field + ".start", faults);
        if (faults.InRange(minutes, ShortestMealMinutes, ClockTime.MinutesPerDay, field + ".minutes"))
            SlotRules.WholeSlots(minutes, slotMinutes, field + ".minutes", faults);
        if (faults.Touches(field))
            return false;
        return faults.Require(
            meal.Start.Since(tour.Start) + minutes <= tour.Hours * 60,
            field + ".start",
            $"A {minutes}-minute meal at {meal.Start} is not within the tour {tour.Start}–{tour.End}. Move it."
        );
    }

    private static void CheckTours(Plan plan, IReadOnlyList<ScheduledTour> tours, Faults faults)
    {
        if (tours.Count > Limits.ScheduledTours)
        {
            var excess = $"It has {tours.Count} entries, and the limit is {Limits.ScheduledTours}.";
            faults.Add("tours", $"{excess} Join tours that start together.");
            return;
        }

        foreach (var (i, tour) in tours.Index())
            CheckTour(plan, tour, $"tours[{i}]", faults);
        if (faults.Count == 0 && tours.Sum(tour => (long)tour.Cars) > Limits.CarTours)
            faults.Add("tours", $"They hold more than {Words.Number(Limits.CarTours, "#,0")} cars. Check the counts.");
    }

    private static void CheckCounts(IReadOnlyList<int> counts, Cycle cycle, Faults faults)
    {
        faults.Require(
            counts.Count == cycle.Slots,
            "onDuty",
            $"It has {counts.Count} counts. Give one for each of the plan's {cycle.Slots} slots."
        );
        foreach (var (i, count) in counts.Index())
            faults.InRange(count, 0, Limits.Cars, $"onDuty[{i}]");
    }

    private static IEnumerable<ScheduledTour> Dated(ScheduledTour tour, Cycle cycle) =>
        tour.Day is null && cycle.IsWeek ? Enum.GetValues<Weekday>().Select(day => tour with { Day = day }) : [tour];

    /// <summary>One tour in place of several with the same day, start and length.</summary>
    private static ScheduledTour Joined(Plan plan, ScheduledTour[] same)
    {
        var first = same[0];
        var meals = same.SelectMany(tour => tour.Meals)
            .Where(meal => meal.Cars > 0)
            .GroupBy(meal => (Offset: meal.Start.Since(first.Start), Minutes: MealMinutes(plan, first, meal)))
            .OrderBy(alike => alike.Key)
            .Select(alike => new ScheduledMeal(alike.First().Start, alike.Sum(meal => meal.Cars), alike.Key.Minutes));
        return first with { Cars = same.Sum(tour => tour.Cars), Meals = [.. meals] };
    }

    /// <summary>The meal's own length, or its tour rule's, or that of the rule nearest in hours.</summary>
    private static int MealMinutes(Plan plan, ScheduledTour tour, ScheduledMeal meal)
    {
        var rules = plan.Constraints.Tours.Where(rule => rule.Meal is not null);
        return meal.Minutes
            ?? plan.Constraints.RuleFor(tour)?.Meal?.Minutes
            ?? rules.MinBy(rule => Math.Abs(rule.Hours - tour.Hours))?.Meal?.Minutes
            ?? UsualMealMinutes;
    }
}
