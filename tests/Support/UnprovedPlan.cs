using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Tests.Support;

/// <summary>An answer as a search that ran out of time would leave it, however good the solver is.</summary>
internal static class UnprovedPlan
{
    /// <summary>Its best schedule has 24 cars.</summary>
    public static Plan Plan { get; } = Examples.Plan("day-five-tours-average");

    /// <summary>It keeps the target with 29.</summary>
    public static Schedule Dear { get; } = Planner.FindSchedule(Examples.Plan("day-standard")).Schedule;

    /// <summary>Solves a waiting iteration in a worker's place, and leaves its evaluation to a real one.</summary>
    public static async Task AnswerUnprovedAsync(
        this RunningService web,
        string jobId,
        Schedule schedule,
        double seconds = 60,
        int[]? startedFrom = null
    )
    {
        var (planId, iteration) = IterationView.PartsOf(jobId);
        var proof = Planner.FindSchedule(Plan).Proof with { Optimal = false, TimeLimitSeconds = seconds };
        var solved = new ScheduleSolved(schedule, proof)
        {
            PlanId = planId,
            Iteration = iteration,
            Reason = "Out of time",
            StartedFrom = startedFrom,
        };
        var claim = await web.Get<JobRunner>().ClaimAsync(new RunJob(jobId, Lane.Quick))
            ?? throw new InvalidOperationException("The job was taken.");
        await claim.RecordAsync(solved);
        await claim.GiveUpAsync(Lane.Quick, draft: null);
    }
}
