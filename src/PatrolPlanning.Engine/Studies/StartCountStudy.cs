using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>The fewest cars for each number of start times, and then with no limit on them.</summary>
internal static class StartCountStudy
{
    private static readonly double[] UsualCounts = [3, 4, 5, 6];
    private static readonly StudyColumn[] Columns =
    [
        new("startTimes", "Start times"),
        .. StudyColumns.Costs,
        StudyColumns.Starts,
    ];

    public static Study Run(StudyRequest request)
    {
        var plan = request.Plan.Unlimited();
        var starts = plan.AnyHour();
        var limits = request.ValuesOr(UsualCounts).Select(count => (int?)count).Append(null);
        var trials = request.Solve(limits.Select(most => plan.WithStarts(starts, most)));
        var rows = trials.Select(trial => Row(trial, trial.Plan.Constraints.MaxStartTimes ?? starts.Length));
        return Study.Of(Finding(trials), Columns, rows, StudyColumns.Cars.Key);
    }

    private static string Finding(Trial[] trials)
    {
        var cheapest = trials.MinBy(trial => trial.Cost) ?? trials[0];
        if (cheapest.Plan.Constraints.MaxStartTimes is { } most)
            return $"{Words.Count(most, "start time")} need {cheapest.CostInWords}, and more save nothing.";
        var lastLimited = trials[^2];
        return $"With a start in any hour it takes {cheapest.CostInWords}, "
            + $"against {lastLimited.CostInWords} with {lastLimited.Plan.Constraints.MaxStartTimes}.";
    }

    private static StudyRow Row(Trial trial, int startTimes) =>
        trial.Row(
            new
            {
                StartTimes = startTimes,
                trial.Result?.Cars,
                trial.Result?.CarHours,
                trial.Result?.Optimal,
                trial.Starts,
            }
        );
}
