using Marten;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Jobs;

/// <summary>
/// Work that is queued or running. It is deleted with the event that records its outcome. Unfinished attempts are counted
/// here because Wolverine's own count starts again when a process is killed.
/// </summary>
internal sealed record Job(string Id, string Actor, DateTimeOffset QueuedAt, int Attempts = 0, string? Progress = null)
{
    /// <summary>Queues the message, or refuses where the account has too much waiting.</summary>
    public static async Task<Answer?> QueueAsync(Writing writing, string id, object message, int mostPerAccount)
    {
        var actor = writing.Caller.Name;
        if (await writing.Session.Query<Job>().CountAsync(job => job.Actor == actor) >= mostPerAccount)
            return Answer.Refuse(StatusCodes.Status429TooManyRequests, $"You have {mostPerAccount} jobs waiting, which is the limit. Try again when some have finished.");
        writing.Session.Insert(new Job(id, actor, writing.Now));
        writing.Messages.Add(message);
        return null;
    }
}
