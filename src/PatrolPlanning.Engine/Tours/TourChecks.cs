namespace PatrolPlanning.Engine.Plans;

/// <summary>What makes a plan's tour rules valid.</summary>
internal static class TourChecks
{
    private const string Field = "constraints.tours";
    private const double ShortestHours = 0.25;
    private const double LongestHours = 24;
    private const int MostSlotsPerDay = 96;

    public static void Check(IReadOnlyList<TourRule> rules, Cycle cycle, Faults faults)
    {
        if (rules.Count is 0 or > Limits.TourRules)
        {
            const string example = """{"hours": 8, "starts": "any"}""";
            faults.Add(Field, $"It has {rules.Count} entries. Give 1 to {Limits.TourRules}, such as {example}.");
            return;
        }

        foreach (var (i, rule) in rules.Index())
            CheckRule(rule, cycle.SlotMinutes, $"{Field}[{i}]", faults);
        if (faults.Touches(Field))
            return;
        CheckSize(rules, cycle, faults);
        CheckClashes(rules, cycle, faults);
    }

    public static void CheckHours(double hours, int slotMinutes, string field, Faults faults)
    {
        if (faults.InRange(hours, ShortestHours, LongestHours, field))
            SlotRules.WholeSlots(hours * 60, slotMinutes, field, faults);
    }

    private static void CheckRule(TourRule rule, int slotMinutes, string field, Faults faults)
    {
        CheckHours(rule.Hours, slotMinutes, field + ".hours", faults);
        if (rule.Starts is { Count: 0 or > MostSlotsPerDay })
            faults.Add(field + ".starts", $"List 1 to {MostSlotsPerDay} start times, or write \"any\".");
        foreach (var (i, start) in (rule.Starts ?? []).Index())
            SlotRules.OnSlot(start, slotMinutes, $"{field}.starts[{i}]", faults);
        if (rule.Meal is not { } meal)
            return;

        if (meal.Minutes > 0)
            SlotRules.WholeSlots(meal.Minutes, slotMinutes, field + ".meal.minutes", faults);
        else
            faults.Add(field + ".meal.minutes", "A meal lasts more than 0 minutes. For no meal, leave meal out.");
        if (!faults.Touches(field + ".hours"))
            CheckMealFits(rule, meal, slotMinutes, field + ".meal", faults);
    }

    private static void CheckMealFits(TourRule rule, MealRule meal, int slotMinutes, string field, Faults faults)
    {
        if (meal.Minutes >= rule.Hours * 60)
            faults.Add(field + ".minutes", "The meal takes the whole tour. Shorten it.");
        if (meal.TourHours is { Count: > MostSlotsPerDay })
            faults.Add(field + ".tourHours", "It is longer than any tour. List each hour once.");
        var lastHour = Math.Ceiling(rule.Hours);
        foreach (var (i, hour) in (meal.TourHours ?? []).Index())
        {
            faults.Require(
                hour >= 1 && hour <= lastHour,
                $"{field}.tourHours[{i}]",
                $"The tour has no hour {hour}. Count from the tour's first hour, 1, to its last, {lastHour}."
            );
        }

        if (faults.Touches(field))
            return;
        faults.Require(
            rule.MealOffsets(slotMinutes).Length > 0,
            field + ".tourHours",
            $"No unbroken {meal.Minutes}-minute meal fits in these hours. Add hours that adjoin."
        );
    }

    /// <summary>Each pair of tour and meal is a variable for the solver.</summary>
    private static void CheckSize(IReadOnlyList<TourRule> rules, Cycle cycle, Faults faults)
    {
        long Tours(TourRule rule) => (long)StartTimes(rule, cycle).Count() * cycle.Days;
        int Meals(TourRule rule) => Math.Max(1, rule.MealOffsets(cycle.SlotMinutes).Length);
        var pairs = rules.Sum(rule => Tours(rule) * Meals(rule));
        faults.Require(
            pairs <= Limits.MealChoices,
            Field,
            $"They allow {Words.Number(pairs, "#,0")} pairs of tour and meal, "
                + $"and the limit is {Words.Number(Limits.MealChoices, "#,0")}. "
                + "List the starts or narrow the meal hours."
        );
    }

    private static void CheckClashes(IReadOnlyList<TourRule> rules, Cycle cycle, Faults faults)
    {
        foreach (var (i, rule) in rules.Index())
        {
            var twin = rules.Take(i).ToList().FindIndex(earlier => Clash(earlier, rule, cycle));
            faults.Require(
                twin < 0,
                $"{Field}[{i}]",
                $"tours[{twin}] allows the same length and start with another meal rule. Give each start one rule."
            );
        }
    }

    private static bool Clash(TourRule one, TourRule other, Cycle cycle)
    {
        if (one.Hours != other.Hours || !StartTimes(one, cycle).Any(other.Allows))
            return false;
        return one.Meal?.Minutes != other.Meal?.Minutes
            || !one.MealOffsets(cycle.SlotMinutes).SequenceEqual(other.MealOffsets(cycle.SlotMinutes));
    }

    private static IEnumerable<ClockTime> StartTimes(TourRule rule, Cycle cycle) =>
        Enumerable.Range(0, cycle.SlotsPerDay).Select(cycle.TimeOf).Where(rule.Allows);
}
