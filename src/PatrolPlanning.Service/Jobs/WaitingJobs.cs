using Marten;

namespace PatrolPlanning.Service.Jobs;

/// <summary>Fills a worker's free slots straight from the jobs table, so a job runs whatever became of its message.</summary>
internal sealed class WaitingJobs(IDocumentStore store, Lanes lanes, JobRunner runner, ILogger<WaitingJobs> logger)
    : Sweeper(logger)
{
    private readonly List<Task> running = [];

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.WhenAll(running).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task SweepAsync(CancellationToken cancel)
    {
        running.RemoveAll(run => run.IsCompleted);
        foreach (var lane in Lanes.All.Where(lane => lanes.FreeIn(lane) > 0))
        {
            await using var session = store.QuerySession();
            var oldest = session
                .Query<Job>()
                .Where(job => job.Owner == null && job.Lane == lane)
                .OrderBy(job => job.QueuedAt);
            foreach (
                var id in await oldest.Select(job => job.Id).Take(Math.Max(1, lanes.FreeIn(lane))).ToListAsync(cancel)
            )
                running.Add(TakeAsync(id, lane));
        }
    }

    private async Task TakeAsync(string id, Lane lane)
    {
        using var slot = lanes.TryEnter(lane);
        if (slot is not null && await runner.ClaimAsync(id, lane) is { } claim)
            await runner.RunAsync(claim, slot);
    }
}
