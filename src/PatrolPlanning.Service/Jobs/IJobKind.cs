using Marten;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>What a feature tells the workers about its jobs. A job is one or more steps; each ends in an event.</summary>
internal interface IJobKind
{
    bool Owns(string jobId);

    Task<JobStep> NextStepAsync(IQuerySession session, string jobId);

    /// <summary>Appends a step's outcome, and says whether that was the job's last.</summary>
    Task<bool> AppendAsync(Writing writing, Job job, Recorded outcome);

    Task FailAsync(Writing writing, Job job, string why);
}

/// <summary>Computing, outside any transaction. It throws if it was stopped with nothing to show.</summary>
internal delegate StepResult JobStep(JobWork work);

/// <param name="Outcome">The event to record.</param>
/// <param name="CutShort">More time might have given a better one.</param>
internal sealed record StepResult(Recorded Outcome, bool CutShort = false);

internal static class JobKinds
{
    public static IJobKind Of(this IEnumerable<IJobKind> kinds, Job job) => kinds.Single(kind => kind.Owns(job.Id));
}
