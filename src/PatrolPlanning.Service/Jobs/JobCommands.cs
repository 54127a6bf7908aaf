using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Jobs;

internal sealed record JobRow(
    string Id,
    string State,
    string Actor,
    DateTimeOffset Since,
    string? Detail,
    string? Worker = null
);

/// <summary>What an operator does about work that has not finished.</summary>
internal sealed class JobCommands(Ledger ledger, PlanCommands plans, StudyCommands studies)
{
    private static readonly Answer NoSuchJob = Answer.Refuse(
        StatusCodes.Status404NotFound,
        "There is no such job. `patrol jobs list` shows them."
    );

    /// <summary>Unfinished jobs, plans whose latest iteration failed, and failed studies.</summary>
    public static async Task<List<JobRow>> ListAsync(IQuerySession session)
    {
        var jobs = await session.Query<Job>().ToListAsync();
        var failed = (await session.Query<PlanListing>().ToListAsync()).Where(plan =>
            plan.Status == IterationStatus.Failed
        );
        var failedStudies = await session.Query<StudyView>().Where(study => study.Failure != null).ToListAsync();
        return
        [
            .. jobs.Select(job => new JobRow(
                    job.Id,
                    job.Owner is not null ? "running" : "queued",
                    job.Actor,
                    job.QueuedAt,
                    job.Progress,
                    job.Owner?.Split('/')[0]
                ))
                .Concat(
                    failed.Select(plan => new JobRow(
                        IterationView.IdOf(plan.Id, plan.Iteration),
                        "failed",
                        plan.Latest.Actor,
                        plan.Latest.At,
                        plan.Latest.Outcome
                    ))
                )
                .Concat(
                    failedStudies.Select(study => new JobRow(study.Id, "failed", study.Actor, study.At, study.Failure))
                )
                .OrderBy(row => row.Since),
        ];
    }

    public async Task<Answer> StopAsync(Caller caller, string id, string reason)
    {
        await using var session = ledger.Store.QuerySession();
        if (await session.LoadAsync<IterationView>(id) is { } view)
            return await plans.StopAsync(caller, view.PlanId, view.Iteration, reason);

        return await session.LoadAsync<StudyView>(id) is { } study
            ? await studies.StopAsync(caller, study.PlanId, study.Number, reason)
            : NoSuchJob;
    }

    /// <summary>An unfinished job is queued again. A failure is on record for good, so its work is asked for anew.</summary>
    public async Task<Answer> RetryAsync(Caller caller, string id)
    {
        await using var session = ledger.Store.QuerySession();
        var (view, study) = (await session.LoadAsync<IterationView>(id), await session.LoadAsync<StudyView>(id));
        if (view?.Status == IterationStatus.Failed)
            return await plans.ReviseAsync(caller, view.PlanId, view.Iteration, "Tried again after a failure", plan =>
                view is { Summary.HandMade: true, Schedule: { } schedule }
                    ? new ScheduleProposed(plan, schedule)
                    : new PlanRevised(plan)
            );
        if (study?.Status == IterationStatus.Failed)
            return await studies.RequestAsync(
                caller,
                study.PlanId,
                study.Iteration,
                study.Name,
                study.Options,
                [.. study.Others.Select(other => other.PlanId)],
                "Tried again after a failure"
            );
        return await ledger.WriteAsync(caller, async writing =>
        {
            if (await writing.Session.LoadAsync<Job>(id) is not { } job)
                return NoSuchJob;
            JobQueue.Put(writing, job with { Attempts = 0 }, Lane.Quick);
            return Answer.Ok(job);
        });
    }
}
