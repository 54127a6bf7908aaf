using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>The best service from a few cars more or fewer, and the tours on which one car matters most.</summary>
internal static class NextCarStudy
{
    private static readonly int[] UsualSteps = [-2, -1, 0, 1, 2];
    private static readonly StudyColumn[] Columns =
    [
        StudyColumns.Cars,
        StudyColumns.WorstSlot,
        StudyColumns.AllCallers,
        StudyColumns.MeetsTarget,
        StudyColumns.Proved,
        new("used", "Cars used"),
    ];

    public static Study Run(StudyRequest request)
    {
        var plan = request.Plan;
        var held = request.InHand();
        var sizes = request.ValuesOr(SizesAround(held.Cars ?? 0, plan));
        var trials = request.Solve(sizes.Select(cars => plan.WithCars((int)cars)));
        return Study.Of(Finding(request, held), Columns, trials.Select(Row), StudyColumns.WorstSlot.Key);
    }

    /// <summary>Where all days are alike, a car comes or goes on every one of them.</summary>
    private static double[] SizesAround(int cars, Plan plan)
    {
        var carsPerStep = plan.Constraints.SameEveryDay ? plan.Cycle.Days : 1;
        return [.. UsualSteps.Select(steps => cars + (steps * carsPerStep)).Where(size => size > 0)];
    }

    private static string Finding(StudyRequest request, PlanResult held)
    {
        var more = OneCarChange.Additions(request, held).MinBy(change => change.Delayed);
        var fewer = OneCarChange.Removals(request, held).MinBy(change => change.Delayed);
        var now = Words.Percent(held.Delayed(), "0.00");
        var withMore = Words.Percent(more?.Delayed ?? 0, "0.00");
        var withFewer = Words.Percent(fewer?.Delayed ?? 1, "0.00");
        return $"One more car helps most on the {more?.Tour}, cutting callers delayed from {now} to {withMore}; "
            + $"one fewer hurts least on the {fewer?.Tour}, raising them to {withFewer}.";
    }

    private static StudyRow Row(Trial trial) =>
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
        );
}
