using Marten;
using Marten.Patching;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>
/// One worker's hold on one job. Every write checks the hold under the ledger's lock, so a worker that wakes from a
/// pause changes nothing. Each may be repeated after an outage that hid whether it had committed.
/// </summary>
internal sealed class Claim(Ledger ledger, IJobKind kind, Job job, string owner)
{
    /// <summary>As it was last written or read.</summary>
    public Job Job { get; private set; } = job;

    /// <summary>Null if the job has ended, has an owner, or waits in another lane.</summary>
    public static async Task<Claim?> TakeAsync(
        Ledger ledger,
        IEnumerable<IJobKind> kinds,
        string id,
        Lane lane,
        string owner
    )
    {
        var answer = await ledger.WriteAsync(Caller.System, async writing =>
        {
            var job = await writing.Session.LoadAsync<Job>(id);
            if (job is null || job.Lane != lane || (job.Owner ?? owner) != owner)
                return Answer.Conflict("The job does not wait here.");

            var taken = job with { Owner = owner, SeenAt = DateTimeOffset.UtcNow, Progress = null };
            writing.Session.Store(taken);
            return Answer.Ok(taken);
        });
        return answer.Body is Job claimed ? new Claim(ledger, kinds.Of(claimed), claimed, owner) : null;
    }

    public async Task<JobStep> NextStepAsync()
    {
        await using var session = ledger.Store.QuerySession();
        return await kind.NextStepAsync(session, Job.Id);
    }

    /// <summary>Shows that the owner lives, and gives the job as it now stands, or null if the hold is lost.</summary>
    public async Task<Job?> RenewAsync(Lane lane, string? progress, CancellationToken cancel)
    {
        var id = Job.Id;
        await using var session = ledger.Store.LightweightSession();
        session
            .Patch<Job>(stored => stored.Id == id && stored.Owner == owner)
            .Set(stored => stored.SeenAt, DateTimeOffset.UtcNow)
            .Set(stored => stored.Lane, lane)
            .Set(stored => stored.Progress, progress ?? "working");
        await session.SaveChangesAsync(cancel);
        var now = await session.LoadAsync<Job>(id, cancel);
        return now?.Owner == owner ? now : null;
    }

    /// <summary>True if the job has another step, and is still held.</summary>
    public async Task<bool> RecordAsync(Recorded outcome)
    {
        var after = await WhileHeldAsync(
            async (writing, stored) =>
            {
                if (stored.StepsRecorded != Job.StepsRecorded)
                    return stored;

                if (await kind.AppendAsync(writing, stored, outcome))
                {
                    writing.Session.Delete(stored);
                    return null;
                }

                var next = stored with { StepsRecorded = stored.StepsRecorded + 1, Draft = null };
                writing.Session.Store(next);
                return next;
            }
        );
        Job = after ?? Job;
        return after is not null;
    }

    public Task FailAsync(string why) =>
        WhileHeldAsync(
            async (writing, stored) =>
            {
                await JobQueue.FailAsync(writing, kind, stored, why);
                return null;
            }
        );

    /// <summary>Leaves the job to any worker with room in that lane. It does not count as an attempt.</summary>
    public Task GiveUpAsync(Lane lane, Draft? draft) =>
        WhileHeldAsync(
            (writing, stored) =>
            {
                JobQueue.Put(writing, stored with { Draft = draft ?? stored.Draft }, lane);
                return Task.FromResult<Job?>(null);
            }
        );

    private async Task<Job?> WhileHeldAsync(Func<Writing, Job, Task<Job?>> write)
    {
        var answer = await ledger.WriteAsync(Caller.System, async writing =>
        {
            var stored = await writing.Session.LoadAsync<Job>(Job.Id);
            var after = stored?.Owner == owner ? await write(writing, stored) : null;
            return after is null ? Answer.Conflict("The job is no longer held.") : Answer.Ok(after);
        });
        return answer.Body as Job;
    }
}
