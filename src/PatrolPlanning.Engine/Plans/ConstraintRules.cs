namespace PatrolPlanning.Engine.Plans;

/// <summary>What makes a plan's tours and limits valid.</summary>
internal static class ConstraintRules
{
    public static void Check(Constraints constraints, Cycle cycle, Faults faults)
    {
        faults.InRange(constraints.MaxStartTimes, 1, Limits.Cars, "constraints.maxStartTimes");
        faults.InRange(constraints.MinCarsPerTour, 0, Limits.Cars, "constraints.minCarsPerTour");
        faults.InRange(constraints.MaxCarsAtOnce, 1, Limits.CarTours, "constraints.maxCarsAtOnce");
        faults.InRange(constraints.MaxCars, 1, Limits.CarTours, "constraints.maxCars");
        var rules = constraints.Tours;
        if (
            !faults.Require(
                rules.Count is > 0 and <= Limits.TourRules,
                "constraints.tours",
                $"It has {rules.Count} entries. Give 1 to {Limits.TourRules}, such as {{\"hours\": 8, \"starts\": \"any\"}}."
            )
        )
            return;
        foreach (var (i, rule) in rules.Index())
            CheckTour(rule, cycle.SlotMinutes, $"constraints.tours[{i}]", faults);
        if (faults.Touches("constraints.tours"))
            return;

        var times = Enumerable.Range(0, cycle.SlotsPerDay).Select(cycle.TimeOf).ToList();
        var choices = rules.Sum(rule =>
            (long)times.Count(rule.Allows) * cycle.Days * Math.Max(1, rule.MealOffsets(cycle.SlotMinutes).Length)
        );
        faults.Require(
            choices <= Limits.MealChoices,
            "constraints.tours",
            $"They allow {Words.Number(choices, "#,0")} pairs of tour and meal, and the limit is {Words.Number(Limits.MealChoices, "#,0")}. List the starts or narrow the meal hours."
        );
        foreach (var (i, rule) in rules.Index())
        {
            var twin = rules
                .Take(i)
                .ToList()
                .FindIndex(other =>
                    other.Hours == rule.Hours
                    && times.Any(time => other.Allows(time) && rule.Allows(time))
                    && (
                        other.Meal?.Minutes != rule.Meal?.Minutes
                        || !other.MealOffsets(cycle.SlotMinutes).SequenceEqual(rule.MealOffsets(cycle.SlotMinutes))
                    )
                );
            faults.Require(
                twin < 0,
                $"constraints.tours[{i}]",
                $"tours[{twin}] allows the same length and start with another meal rule. Give each start one rule."
            );
        }
    }

    private static void CheckTour(TourRule rule, int slotMinutes, string field, Faults faults)
    {
        if (faults.InRange(rule.Hours, 0.25, 24, field + ".hours"))
            PlanRules.WholeSlots(rule.Hours * 60, slotMinutes, field + ".hours", faults);
        faults.Require(
            rule.Starts is not { Count: 0 or > 96 },
            field + ".starts",
            "List 1 to 96 start times, or write \"any\"."
        );
        foreach (var (i, start) in (rule.Starts ?? []).Index())
            PlanRules.OnSlot(start, slotMinutes, $"{field}.starts[{i}]", faults);
        if (rule.Meal is not { } meal)
            return;

        if (
            faults.Require(
                meal.Minutes > 0,
                field + ".meal.minutes",
                "A meal lasts more than 0 minutes. For no meal, leave meal out."
            )
        )
            PlanRules.WholeSlots(meal.Minutes, slotMinutes, field + ".meal.minutes", faults);
        if (faults.Touches(field + ".hours"))
            return;
        faults.Require(
            meal.Minutes < rule.Hours * 60,
            field + ".meal.minutes",
            "The meal takes the whole tour. Shorten it."
        );
        faults.Require(
            meal.TourHours is not { Count: > 96 },
            field + ".meal.tourHours",
            "It is longer than any tour. List each hour once."
        );
        foreach (var (i, hour) in (meal.TourHours ?? []).Index())
            faults.Require(
                hour >= 1 && hour <= Math.Ceiling(rule.Hours),
                $"{field}.meal.tourHours[{i}]",
                $"The tour has no hour {hour}. Count from the tour's first hour, 1, to its last, {Math.Ceiling(rule.Hours)}."
            );
        if (!faults.Touches(field + ".meal"))
            faults.Require(
                rule.MealOffsets(slotMinutes).Length > 0,
                field + ".meal.tourHours",
                $"No unbroken {meal.Minutes}-minute meal fits in these hours. Add hours that adjoin."
            );
    }
}
