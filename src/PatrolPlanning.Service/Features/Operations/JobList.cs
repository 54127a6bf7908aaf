using System.Text.Json.Serialization;
using Marten;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Studies;

namespace PatrolPlanning.Service.Features.Operations;

[JsonConverter(typeof(CamelCaseEnum<JobState>))]
internal enum JobState
{
    Queued,
    Running,
    Failed,
}

internal sealed record JobRow(
    string Id,
    JobState State,
    string Actor,
    DateTimeOffset Since,
    string? Detail,
    string? Worker = null
);

internal static class JobList
{
    /// <summary>Unfinished jobs, plans whose latest iteration failed, and failed studies, oldest first.</summary>
    public static async Task<List<JobRow>> LoadAsync(IQuerySession session)
    {
        var jobs = await session.Query<Job>().ToListAsync();
        var plans = await session.Query<PlanListing>().ToListAsync();
        var failedStudies = await session.Query<StudyView>().Where(study => study.Failure != null).ToListAsync();
        JobRow[] rows =
        [
            .. jobs.Select(RowOf),
            .. plans.Where(plan => plan.Status == IterationStatus.Failed).Select(RowOf),
            .. failedStudies.Select(RowOf),
        ];
        return [.. rows.OrderBy(row => row.Since)];
    }

    private static JobRow RowOf(Job job)
    {
        var state = job.Owner is null ? JobState.Queued : JobState.Running;
        return new JobRow(job.Id, state, job.Actor, job.QueuedAt, job.Progress, job.Owner?.Split('/')[0]);
    }

    private static JobRow RowOf(PlanListing plan)
    {
        var id = IterationView.IdOf(plan.Id, plan.Iteration);
        return new JobRow(id, JobState.Failed, plan.Latest.Actor, plan.Latest.At, plan.Latest.Outcome);
    }

    private static JobRow RowOf(StudyView study) =>
        new(study.Id, JobState.Failed, study.Actor, study.At, study.Failure);
}
