using System.Diagnostics.Metrics;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>What the workers log and measure.</summary>
internal static partial class JobLog
{
    public const string MeterName = "PatrolPlanning";

    private static readonly Meter Meter = new(MeterName);
    private static readonly Histogram<double> Seconds = Meter.CreateHistogram<double>(
        "patrol.job.duration",
        "s",
        "Time that a job spent computing"
    );

    public static void Report(this ILogger logger, Job job, StepRun run)
    {
        var outcome = run switch
        {
            { Result: { CutShort: false } result } => EventCatalog.NameOf(result.Outcome),
            { Error: not null } => "Failed",
            { Overrun: Overrun.Allowance } => "Continued",
            _ => "Stopped",
        };
        var seconds = run.ProcessorTime.TotalSeconds;
        Seconds.Record(seconds, new KeyValuePair<string, object?>("outcome", outcome));
        logger.StepEnded(job.Id, outcome, seconds);
        if (run.Crashed)
            logger.JobCrashed(run.Error, job.Id);
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "Job {Job} failed")]
    public static partial void JobCrashed(this ILogger logger, Exception? error, string job);

    [LoggerMessage(Level = LogLevel.Warning, Message = "The worker of job {Job} fell silent, so it is queued again")]
    public static partial void OwnerFellSilent(this ILogger logger, string job);

    [LoggerMessage(Level = LogLevel.Error, Message = "A sweep of the jobs failed")]
    public static partial void SweepFailed(this ILogger logger, Exception error);

    [LoggerMessage(Level = LogLevel.Information, Message = "Job {Job} ended as {Outcome} after {Seconds:0.000} s")]
    private static partial void StepEnded(this ILogger logger, string job, string outcome, double seconds);
}
