using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>Takes a job through its steps, until it ends, gives way to other work, or is no longer this worker's.</summary>
internal sealed partial class JobRunner(
    Ledger ledger,
    IEnumerable<IJobKind> kinds,
    ServiceSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<JobRunner> logger
)
{
    private const int MostAttempts = 8;

    private readonly ProcessorShares shares = new();

    private CancellationToken Shutdown => lifetime.ApplicationStopping;

    public Task<Claim?> ClaimAsync(string id, Lane lane)
    {
        var owner = $"{Environment.MachineName}:{Environment.ProcessId}/{Guid.NewGuid()}";
        return Outage.OutlastAsync(() => Claim.TakeAsync(ledger, kinds, id, lane, owner), logger, Shutdown);
    }

    /// <summary>A job that this leaves unfinished by an error falls silent, and the sweeper queues it again.</summary>
    public async Task RunAsync(Claim claim, Lanes.Slot slot)
    {
        try
        {
            await using var heartbeat = new Heartbeat(claim, slot, Shutdown);
            await RunStepsAsync(claim, slot, heartbeat);
        }
        catch (Exception error) when (!Shutdown.IsCancellationRequested)
        {
            Crashed(error, claim.Job.Id);
        }
        catch (Exception error)
            when (error is OperationCanceledException or ObjectDisposedException || Outage.Is(error))
        {
            // This worker is ending, and could not hand the job back.
        }
    }

    private async Task RunStepsAsync(Claim claim, Lanes.Slot slot, Heartbeat heartbeat)
    {
        if (claim.Job.Attempts >= MostAttempts)
        {
            await FailAsync(
                claim,
                $"Its worker ended {MostAttempts} times before finishing it. Check the workers' memory and logs, then try it again."
            );
            return;
        }

        while (await ComputeAsync(claim, slot, heartbeat) is { } outcome)
        {
            if (!await Outage.OutlastAsync(() => claim.RecordAsync(outcome), logger, Shutdown))
                return;
        }
    }

    /// <summary>The next step's outcome. Null if there is none, and the job has been failed, handed back or lost.</summary>
    private async Task<Recorded?> ComputeAsync(Claim claim, Lanes.Slot slot, Heartbeat heartbeat)
    {
        if (claim.Job is { Stop: not null, Draft: { } kept })
            return kept.ToEvent();

        var step = await Outage.OutlastAsync(claim.NextStepAsync, logger, Shutdown);
        using var work = heartbeat.BeginStep();
        var run = await StepRun.OfAsync(step, work, slot, shares, settings.LongestJob);
        Report(claim.Job, run);
        if (run.Result is { CutShort: false })
            return run.Result.Outcome;

        if (run.Error is not null)
            return await FailAsync(claim, Explain(run.Error, claim.Job));

        var best = BestOf(run, claim.Job.Draft);
        if (heartbeat.Stop is { } order)
            return best?.ToEvent() ?? await FailAsync(claim, order.Explain());

        if (run.Overrun == Overrun.Deadline)
        {
            var minutes = settings.LongestJob.TotalMinutes;
            return best?.ToEvent()
                ?? await FailAsync(
                    claim,
                    $"It was stopped after {minutes:0} minutes. Make the plan smaller, or raise PATROL_SOLVE_SECONDS."
                );
        }

        var lane = run.Overrun == Overrun.Allowance ? slot.Lane + 1 : slot.Lane;
        await Outage.OutlastAsync(() => claim.GiveUpAsync(lane, best), logger, Shutdown);
        return null;
    }

    /// <summary>A search goes the same way each time, so the one that ran longer has got further.</summary>
    private static Draft? BestOf(StepRun run, Draft? earlier) =>
        run.Result is null || earlier?.ProcessorTime > run.ProcessorTime
            ? earlier
            : Draft.Of(run.Result.Outcome, run.ProcessorTime);

    private async Task<Recorded?> FailAsync(Claim claim, string why)
    {
        await Outage.OutlastAsync(() => claim.FailAsync(why), logger, Shutdown);
        return null;
    }

    private string Explain(Exception error, Job job)
    {
        if (error is NoScheduleException or BadInputException)
            return error.Message;

        Crashed(error, job.Id);
        return "The engine failed: " + error.Message;
    }

    private void Report(Job job, StepRun run)
    {
        var outcome = run switch
        {
            { Result: { CutShort: false } result } => EventNames.Of(result.Outcome),
            { Error: not null } => "Failed",
            { Overrun: Overrun.Allowance } => "Continued",
            _ => "Stopped",
        };
        var seconds = run.ProcessorTime.TotalSeconds;
        Telemetry.JobSeconds.Record(seconds, new KeyValuePair<string, object?>("outcome", outcome));
        Finished(job.Id, outcome, seconds);
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Job {Job} ended as {Outcome} after {Seconds:0.000} s")]
    private partial void Finished(string job, string outcome, double seconds);

    [LoggerMessage(Level = LogLevel.Error, Message = "Job {Job} failed")]
    private partial void Crashed(Exception error, string job);
}
