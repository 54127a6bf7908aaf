using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>How many jobs an account has waiting, and how many it may have.</summary>
public sealed record JobQuota(int Waiting, int Most)
{
    public Refusal? Refusal =>
        Waiting < Most
            ? null
            : new Refusal(
                RefusalKind.TooMany,
                $"You have {Most} jobs waiting, which is the limit. Try again when some have finished."
            );

    internal static async Task<JobQuota> OfAsync(IQuerySession session, Caller caller, ServiceSettings settings)
    {
        var waiting = await session.Query<Job>().CountAsync(job => job.Actor == caller.Name);
        return new JobQuota(waiting, settings.MostJobsPerAccount);
    }
}

/// <summary>What a decision can do to a job.</summary>
internal static class JobDecisions
{
    public static Decision QueueJob(this Decision decision, string id, EventStamp stamp) =>
        decision.QueueJob(new Job(id, stamp.Caller.Name, stamp.At));

    /// <summary>Takes the job from any owner, and tells the workers that it waits.</summary>
    public static Decision QueueJob(this Decision decision, Job job)
    {
        var waiting = job.WaitingIn(Lane.Quick);
        return decision.Store(waiting).Send(new RunJob(waiting.Id, waiting.Lane));
    }

    public static Decision EndJob(this Decision decision, Job job, RecordedEvent outcome) =>
        decision.Append(outcome).Delete(job);
}
