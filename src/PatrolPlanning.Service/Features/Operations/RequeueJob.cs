using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Jobs;

namespace PatrolPlanning.Service.Features.Operations;

/// <summary>Takes an unfinished job from any owner, forgets its attempts, and queues it again.</summary>
public sealed record RequeueJob(Caller Caller, string Id) : LedgerCommand(Caller);

public static class RequeueJobHandler
{
    public static async Task<Job?> LoadAsync(RequeueJob command, LedgerTransaction ledger)
    {
        await ledger.LockAsync();
        return await ledger.Session.LoadAsync<Job>(command.Id);
    }

    public static Decision Handle(RequeueJob command, Job? job) =>
        job is null ? JobControl.NoSuchJob : Decision.Reply(command.Id).QueueJob(job with { Attempts = 0 });
}
