using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>The best service from a few officers more or fewer, and the squads in which one matters most.</summary>
internal static class NextOfficerStudy
{
    private static readonly int[] UsualSteps = [-2, -1, 0, 1, 2];
    private static readonly StudyColumn[] Columns =
    [
        StudyColumns.Officers,
        StudyColumns.WorstSlot,
        StudyColumns.AllCallers,
        StudyColumns.MeetsTarget,
        StudyColumns.Proved,
        new("used", "Officers used"),
    ];

    public static Study Run(StudyRequest request)
    {
        request.Plan.RequireCalls("The next-officer study");
        var held = request.InHand();
        var around = UsualSteps.Select(step => (double)(held.Officers ?? 0) + step).Where(size => size > 0);
        var sizes = request.ValuesOr([.. around]);
        var trials = request.Solve(sizes.Select(officers => request.Plan.WithOfficers((int)officers)));
        var finding = Finding(request, held) + request.Plan.DelayAimCaveat();
        return Study.Of(finding, Columns, trials.Select(Row), StudyColumns.WorstSlot.Key);
    }

    private static string Finding(StudyRequest request, PlanResult inHand)
    {
        static string Share(double delayed) => Words.Percent(delayed, "0.00");

        // Its meals are placed as those of each change are, so that the officer makes all the difference.
        var held = request.Evaluate(request.Plan, new Schedule { Squads = inHand.Schedule.Squads });
        var fromNow = $"callers delayed from {Share(held.Delayed())}";
        var additions = OneOfficerChange.Additions(request, held);
        var more = additions.Where(each => each is { KeepsStaffing: true, Cars: > 0 }).MinBy(each => each.Delayed);
        var gain = more is null
            ? "One more officer fields no more cars in any squad"
            : $"One more officer helps most in {more.Squad}, taking {fromNow} to {Share(more.Delayed)}";

        var removals = OneOfficerChange.Removals(request, held);
        var fewer = removals.Where(each => each.KeepsStaffing).MinBy(each => each.Delayed);
        if (fewer is null)
            return $"{gain}; the plan's minimums let no squad spare one.";
        if (fewer.Cars == 0)
            return $"{gain}; {fewer.Squad} fields the same cars with one fewer.";
        return $"{gain}; one fewer hurts least in {fewer.Squad}, taking {fromNow} to {Share(fewer.Delayed)}.";
    }

    private static StudyRow Row(Trial trial) =>
        trial.Row(
            new
            {
                Officers = trial.Plan.Staffing?.MaxOfficers,
                trial.Result?.WorstDelayProbability,
                DelayProbability = trial.Result?.Delayed(),
                trial.Result?.MeetsTarget,
                trial.Result?.Optimal,
                Used = trial.Result?.Officers,
            }
        );
}
