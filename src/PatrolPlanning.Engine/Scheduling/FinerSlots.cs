using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A slot counts only the cars that are on duty for all of it, so times between slots can waste some.
/// </summary>
internal static class FinerSlots
{
    private const double MostSeconds = 0.5;

    /// <summary>Null unless a short search finds a cheaper schedule with finer slots.</summary>
    public static FinerSlot? Saving(Plan plan, double carHours, SolveOptions options, TimeLimit limit)
    {
        var minutes = PlanGrid.CoarsestSlot(plan) ?? PlanGrid.FinestSlot;
        if (minutes >= plan.SlotMinutes || plan.Objective != Objective.FewestCarHours)
            return null;

        // Finer slots are that much more work, and a search takes several times an evaluation.
        const int leastEvaluations = 3;
        var effort = limit.After(MostSeconds);
        var finer = plan with { SlotMinutes = minutes };
        var isTooLarge = leastEvaluations * limit.ToEvaluate * plan.SlotMinutes / minutes > effort.Left;
        if (effort.IsOver || isTooLarge || !PlanRules.IsValid(finer))
            return null;

        var brief = options with { TimeLimitSeconds = effort.Left, Progress = null };
        return new Scheduler(finer, brief).CarHoursBelow(carHours) is { } fewer ? new FinerSlot(minutes, fewer) : null;
    }
}
