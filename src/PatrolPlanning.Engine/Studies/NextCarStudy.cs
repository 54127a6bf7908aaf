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
        request.Plan.RequireCalls("The next-car study");
        var plan = request.Plan;
        var held = request.InHand();
        var sizes = request.ValuesOr(SizesAround(held.Cars ?? 0, plan));
        var trials = request.Solve(sizes.Select(cars => plan.WithCars((int)cars)));
        var finding = Finding(request, held) + request.Plan.DelayAimCaveat();
        return Study.Of(finding, Columns, trials.Select(Row), StudyColumns.WorstSlot.Key);
    }

    /// <summary>Where all days are alike, a car comes or goes on every one of them.</summary>
    private static double[] SizesAround(int cars, Plan plan)
    {
        var carsPerStep = plan.Constraints.SameEveryDay ? plan.Cycle.Days : 1;
        return [.. UsualSteps.Select(steps => cars + (steps * carsPerStep)).Where(size => size > 0)];
    }

    private static string Finding(StudyRequest request, PlanResult held)
    {
        static OneCarChange? Best(OneCarChange[] changes) =>
            changes.Where(change => change.KeepsStaffing).MinBy(change => change.Delayed);
        static string Share(double delayed) => Words.Percent(delayed, "0.00");

        var fromNow = $"callers delayed from {Share(held.Delayed())}";
        var more = Best(OneCarChange.Additions(request, held));
        var gain = more is null
            ? "Every tour in use is at its maxCars"
            : $"One more car helps most on the {more.Tour}, cutting {fromNow} to {Share(more.Delayed)}";
        if (Best(OneCarChange.Removals(request, held)) is not { } fewer)
            return $"{gain}; minimum staffing lets no tour spare one.";
        var raised = more is null ? fromNow : "them";
        return $"{gain}; one fewer hurts least on the {fewer.Tour}, raising {raised} to {Share(fewer.Delayed)}.";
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
