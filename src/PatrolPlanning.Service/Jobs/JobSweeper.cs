using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>
/// Runs in every process, and needs nothing of the queues. It takes jobs from owners that have fallen silent, and ends
/// stopped jobs that linger. Time is counted in sweeps, so a pause of this process or of the database blames nobody.
/// </summary>
internal sealed partial class JobSweeper(
    Ledger ledger,
    IEnumerable<IJobKind> kinds,
    ServiceSettings settings,
    ILogger<JobSweeper> logger
) : Sweeper(logger)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private Dictionary<string, Watched> watched = [];

    protected override async Task SweepAsync(CancellationToken cancel)
    {
        // What was counted so far is forgotten if this read fails.
        var before = watched;
        watched = [];
        await using var session = ledger.Store.QuerySession();
        var jobs = await session.Query<Job>().Where(job => job.Owner != null || job.Stop != null).ToListAsync(cancel);
        watched = jobs.ToDictionary(job => job.Id, job => Watched.Next(before.GetValueOrDefault(job.Id), job));

        foreach (var (job, silence, stopping) in watched.Values)
        {
            var leftByLastRun = settings.Alone && job.SeenAt < started;
            if (stopping >= settings.TimeToStop)
                await EndAsync(job.Id);
            else if (job.Owner is not null && (silence >= LongestSilence || leftByLastRun))
                await QueueAgainAsync(job);
        }
    }

    private Task<Answer> EndAsync(string id) => ledger.WriteAsync(Caller.System, async writing =>
        {
            if (await writing.Session.LoadAsync<Job>(id) is { Stop: { } order } job)
                await JobQueue.FailAsync(writing, kinds.Of(job), job, order.Explain());

            return Answer.Ok(id);
        });

    private Task<Answer> QueueAgainAsync(Job silent) => ledger.WriteAsync(Caller.System, async writing =>
        {
            var job = await writing.Session.LoadAsync<Job>(silent.Id);
            if (job is { Owner: not null } && job.SeenAt == silent.SeenAt)
            {
                JobQueue.Put(writing, job with { Attempts = job.Attempts + 1 }, job.Lane);
                OwnerFellSilent(job.Id);
            }

            return Answer.Ok(silent.Id);
        });

    [LoggerMessage(Level = LogLevel.Warning, Message = "The worker of job {Job} fell silent, so it is queued again")]
    private partial void OwnerFellSilent(string job);

    private sealed record Watched(Job Job, TimeSpan Silence, TimeSpan Stopping)
    {
        public static Watched Next(Watched? before, Job job) =>
            new(
                job,
                Silence: before is not null && before.Job.SeenAt == job.SeenAt ? before.Silence + Pace : TimeSpan.Zero,
                Stopping: before?.Job.Stop is null ? TimeSpan.Zero : before.Stopping + Pace
            );
    }
}
