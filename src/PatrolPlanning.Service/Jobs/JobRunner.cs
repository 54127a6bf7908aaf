using System.Diagnostics;
using Marten;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>What running work may use: a token that says stop, and a line of progress that pages show.</summary>
internal sealed class JobWork(CancellationToken stop)
{
    public CancellationToken Stop => stop;

    public string? Progress { get; set; }
}

/// <summary>Runs one job's computing on a thread of its own, publishes its progress, and turns a failure into an outcome.</summary>
internal sealed partial class JobRunner(IDocumentStore store, ServiceSettings settings, IHostApplicationLifetime lifetime, ILogger<JobRunner> logger)
{
    private const int MostAttempts = 8;

    public async Task<Recorded?> RunAsync(string id, Func<JobWork, Recorded?> compute, Func<string, Recorded> failed, CancellationToken cancel)
    {
        if (await CountAttemptAsync(id, 1) > MostAttempts) return failed($"Its worker ended {MostAttempts} times before finishing it. Check the workers' memory and logs, then try it again.");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel, lifetime.ApplicationStopping);
        stop.CancelAfter(settings.LongestJob);
        var (work, started) = (new JobWork(stop.Token), Stopwatch.GetTimestamp());
        var running = Task.Factory.StartNew(() => Compute(id, () => compute(work), failed), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None)) != running) await PublishAsync(id, work.Progress);
        await CountAttemptAsync(id, -1);

        // What a shutdown cut short is not recorded: the message stays in the inbox and is handled again.
        lifetime.ApplicationStopping.ThrowIfCancellationRequested();
        var (outcome, seconds) = (await running, Stopwatch.GetElapsedTime(started).TotalSeconds);
        var kind = outcome is null ? "Continued" : EventNames.Of(outcome);
        Telemetry.JobSeconds.Record(seconds, new KeyValuePair<string, object?>("outcome", kind));
        Finished(id, kind, seconds);
        return outcome;
    }

    private Recorded? Compute(string id, Func<Recorded?> compute, Func<string, Recorded> failed)
    {
        try
        {
            return compute();
        }
        catch (Exception error) when (error is NoScheduleException or BadInputException)
        {
            return failed(error.Message);
        }
        catch (OperationCanceledException)
        {
            return failed($"It was stopped after {settings.LongestJob.TotalMinutes:0} minutes. Make the plan smaller, or raise PATROL_SOLVE_SECONDS.");
        }
        catch (Exception error)
        {
            Crashed(error, id);
            return failed("The engine failed: " + error.Message);
        }
    }

    private async Task<int> CountAttemptAsync(string id, int change)
    {
        await using var connection = await store.ConnectAsync();
        return await connection.ValueAsync<int>(
            "update patrol.mt_doc_job set data = jsonb_set(data, '{attempts}', to_jsonb((data ->> 'attempts')::int + $2)) where id = $1 returning (data ->> 'attempts')::int", id, change);
    }

    private async Task PublishAsync(string id, string? progress)
    {
        try
        {
            await using var connection = await store.ConnectAsync();
            await connection.RunAsync("update patrol.mt_doc_job set data = jsonb_set(data, '{progress}', to_jsonb($2::text)) where id = $1", id, progress ?? "working");
        }
        catch (Exception error) when (Outage.Is(error))
        {
            logger.DatabaseUnavailable(error.GetBaseException().Message);
        }
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Job {Job} ended as {Outcome} after {Seconds:0.000} s")]
    private partial void Finished(string job, string outcome, double seconds);

    [LoggerMessage(Level = LogLevel.Error, Message = "Job {Job} failed")]
    private partial void Crashed(Exception error, string job);
}
