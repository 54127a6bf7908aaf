using Marten;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>What a command does to a job, inside the command's own transaction.</summary>
internal static class JobQueue
{
    /// <summary>Queues a new job, or refuses where the account has too much waiting.</summary>
    public static async Task<Answer?> AddAsync(Writing writing, string id, int mostPerAccount)
    {
        var actor = writing.Caller.Name;
        if (await writing.Session.Query<Job>().CountAsync(job => job.Actor == actor) >= mostPerAccount)
        {
            var why = $"You have {mostPerAccount} jobs waiting, which is the limit. Try again when some have finished.";
            return Answer.Refuse(StatusCodes.Status429TooManyRequests, why);
        }

        Put(writing, new Job(id, actor, writing.Now), Lane.Quick);
        return null;
    }

    /// <summary>Takes the job from any owner, and tells the workers that it waits.</summary>
    public static void Put(Writing writing, Job job, Lane lane)
    {
        var waiting = job.WaitingIn(lane);
        writing.Session.Store(waiting);
        writing.Messages.Add(new RunJob(waiting.Id, waiting.Lane));
    }

    /// <summary>A job that can have nothing to show fails here. Any other is given a moment to record its best.</summary>
    public static async Task StopAsync(Writing writing, IJobKind kind, Job job, StopOrder order)
    {
        var stopped = job with { Stop = order };
        if (job.Owner is not null)
            writing.Session.Store(stopped);
        else if (job.Draft is not null || job.StepsRecorded > 0)
            Put(writing, stopped, Lane.Quick);
        else
            await FailAsync(writing, kind, stopped, order.Explain());
    }

    public static async Task FailAsync(Writing writing, IJobKind kind, Job job, string why)
    {
        await kind.FailAsync(writing, job, why);
        writing.Session.Delete(job);
    }
}
