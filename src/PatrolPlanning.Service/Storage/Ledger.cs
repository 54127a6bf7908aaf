using System.Text.Json;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using Wolverine.Marten;

namespace PatrolPlanning.Service.Storage;

/// <summary>The answer given to a command with an Idempotency-Key, stored in the command's own transaction.</summary>
internal sealed record RememberedAnswer(string Id, string RequestHash, int Status, string Body);

/// <summary>
/// Every write goes through here: one transaction that holds the audit log's lock from its first read to its commit. So the
/// log has no gaps, its order is commit order, and a decision cannot be overtaken between its reading and its writing.
/// </summary>
internal sealed class Ledger(IDocumentStore store, KeyRing keys, TimeProvider clock, IServiceScopeFactory? services = null) : IDisposable
{
    // Writers wait here rather than each holding a connection while it waits for the database's lock.
    private readonly SemaphoreSlim turn = new(2);
    private TaskCompletionSource committed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public IDocumentStore Store => store;

    public KeyRing Keys => keys;

    /// <summary>Commits what <paramref name="decide"/> wrote, also when it refuses. An exception commits nothing.</summary>
    public async Task<Answer> WriteAsync(Caller caller, Func<Writing, Task<Answer>> decide)
    {
        await turn.WaitAsync();
        try
        {
            await using var session = store.LightweightSession();
            await session.BeginTransactionAsync(CancellationToken.None);
            var log = await AuditLog.LockAsync(session);
            var key = caller.Repeatable is { } request ? $"{Account.IdOf(caller.Name)}\n{request.Key}" : null;
            if (key is not null && await session.LoadAsync<RememberedAnswer>(key) is { } before)
            {
                return before.RequestHash == caller.Repeatable?.Hash
                    ? new Answer(before.Status, JsonSerializer.Deserialize<JsonElement>(before.Body))
                    : Answer.Refuse(StatusCodes.Status422UnprocessableEntity, "This Idempotency-Key was used for a different request. Send a new key.");
            }

            var writing = new Writing(session, log, keys, caller, clock.GetUtcNow());
            var answer = await decide(writing);
            if (key is not null && answer.Refusal is null)
                session.Insert(new RememberedAnswer(key, caller.Repeatable?.Hash ?? "", answer.Status, JsonSerializer.Serialize(answer.Body, PlanJson.Compact)));
            await CommitAsync(session, writing.Messages);
            Interlocked.Exchange(ref committed, new(TaskCreationOptions.RunContinuationsAsynchronously)).TrySetResult();
            return answer;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Records something that is no event, such as an export or a refusal.</summary>
    public Task NoteAsync(Caller caller, string type, object payload, string? planId = null) => WriteAsync(caller with { Repeatable = null }, writing =>
    {
        writing.Note(type, payload, planId);
        return Task.FromResult(Answer.Ok(type));
    });

    /// <summary>Reads until the value is settled or the time is up: again at each commit here, and often enough to see other processes'.</summary>
    public async Task<T> WaitAsync<T>(Func<IQuerySession, Task<T>> read, Func<T, bool> settled, double? seconds, CancellationToken cancel)
    {
        if (seconds is not (null or (>= 0 and <= 60))) throw new BadInputException("wait", "Give 0 to 60 seconds.");
        for (var started = clock.GetTimestamp(); ;)
        {
            var next = committed.Task;
            await using var session = store.QuerySession();
            var value = await read(session);
            if (settled(value) || clock.GetElapsedTime(started).TotalSeconds >= (seconds ?? 0) || cancel.IsCancellationRequested) return value;
            await Task.WhenAny(next, Task.Delay(100, cancel));
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task CommitAsync(IDocumentSession session, List<object> messages)
    {
        await using var scope = messages.Count == 0 ? (AsyncServiceScope?)null : services?.CreateAsyncScope() ?? throw new InvalidOperationException("This process has no queues.");
        if (scope?.ServiceProvider.GetRequiredService<IMartenOutbox>() is { } outbox)
        {
            outbox.Enroll(session);
            foreach (var message in messages) await outbox.SendAsync(message);
        }

        await session.SaveChangesAsync();
    }
}
