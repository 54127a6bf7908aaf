using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>The sentences about a result that the terminal, the pages and the workbook share.</summary>
internal static class ResultWords
{
    public static string Describe(this Basis basis) =>
        basis switch
        {
            Basis.SteadyState => "each slot sized alone by Erlang C",
            Basis.SlotAverage => "kept on each slot's average",
            _ => "kept at every moment",
        };

    /// <summary>What is proved about the schedule.</summary>
    public static string Standing(this PlanResult result, Plan plan) =>
        result switch
        {
            { LowerBoundCarHours: null } => "Made by hand: evaluated, not solved.",
            { LowerBoundDelayProbability: not null, Optimal: true } =>
                $"Proved the best service that {Words.Count(plan.Constraints.MaxCars ?? 0, "car")} can give.",
            { LowerBoundDelayProbability: { } bound } =>
                $"Not proved best: the search ended early. No schedule's worst slot is below {Words.Percent(bound, "0.00")}.",
            { Optimal: false, LowerBoundCarHours: { } bound } =>
                $"Not proved cheapest: the search ended early. No schedule costs less than {Words.Count(bound, "car-hour")}.",
            _ when plan.Requirements.Basis != Basis.SteadyState => "Proved cheapest.",
            _ => "Proved the cheapest that supplies the Erlang C requirements."
                + (result.MeetsTarget ? "" : " The slotAverage basis would keep the target."),
        };

    public static string Totals(this PlanResult result) =>
        string.Join(
            ", ",
            new[]
            {
                Words.Count(result.CarHours, "car-hour"),
                result.StartTimes is { } starts ? Words.Count(starts, "start time") : null,
                $"{Words.Number(result.PatrolHours, "#,0.#")} hours free for patrol",
                result.Officers is { } officers ? Words.Count(officers, "officer") : null,
            }.OfType<string>()
        );

    public static string Label(this SlotResult slot) => $"{slot.Day} {slot.Start}".Trim();

    public static string Label(this ScheduledTour tour) => $"{tour.Day} {tour.Start}–{tour.End}".Trim();

    public static string MealList(this ScheduledTour tour) =>
        string.Join(", ", tour.Meals.Select(meal => $"{meal.Cars} at {meal.Start}"));

    /// <summary>The delay probability that the plan's basis judges.</summary>
    public static double JudgedDelay(this SlotResult slot, Plan plan) =>
        plan.Requirements.Basis == Basis.EveryMoment ? slot.PeakDelayProbability : slot.DelayProbability;
}
