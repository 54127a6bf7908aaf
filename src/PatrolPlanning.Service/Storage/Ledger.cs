using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Jobs;
using Wolverine.Marten;

namespace PatrolPlanning.Service.Storage;

/// <summary>
/// Every write goes through here: one transaction that holds the audit log's lock from its first read to its commit. So the
/// log has no gaps, its order is commit order, and a decision cannot be overtaken between its reading and its writing.
/// </summary>
internal sealed class Ledger(
    IDocumentStore store,
    KeyRing keys,
    TimeProvider clock,
    IServiceScopeFactory? services = null
) : IDisposable
{
    private static readonly TimeSpan LongestTurnWait = TimeSpan.FromSeconds(30);

    // Writers wait here, not in the database. A process that is paused can then stall only one transaction.
    private readonly SemaphoreSlim turn = new(1);
    private TaskCompletionSource committed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public IDocumentStore Store => store;

    public KeyRing Keys => keys;

    /// <summary>The database refused a write from this process, and no rehearsal has passed since.</summary>
    public bool WriteFailed { get; private set; }

    /// <summary>
    /// Commits what <paramref name="decide"/> wrote, also when it refuses. An exception commits nothing. All other
    /// writers wait meanwhile, so whatever is slow, or as large as a user likes, must be done beforehand.
    /// </summary>
    public Task<Answer> WriteAsync(Caller caller, Func<Writing, Task<Answer>> decide) =>
        LockedAsync(
            async (session, log) =>
            {
                if (await RememberedAnswer.FindAsync(session, caller) is { } before)
                    return before;

                var writing = new Writing(session, log, keys, caller, clock.GetUtcNow());
                var answer = await decide(writing);
                RememberedAnswer.Keep(session, caller, answer);
                await CommitAsync(session, writing.Messages);
                Interlocked
                    .Exchange(ref committed, new(TaskCreationOptions.RunContinuationsAsynchronously))
                    .TrySetResult();
                return answer;
            }
        );

    /// <summary>Runs a statement under the lock, as a write would, and rolls it back.</summary>
    public Task RehearseAsync(string sql, params object[] values) =>
        LockedAsync(
            async (session, _) =>
            {
                await session.Connection.RunAsync(sql, values);
                WriteFailed = false;
                return Answer.Ok(sql);
            }
        );

    /// <summary>The answer that this request got before, if it came with an Idempotency-Key.</summary>
    public async Task<Answer?> RememberedAsync(Caller caller)
    {
        await using var session = store.QuerySession();
        return await RememberedAnswer.FindAsync(session, caller);
    }

    /// <summary>Records something that is no event, such as an export or a refusal.</summary>
    public Task NoteAsync(Caller caller, string type, object payload, string? planId = null) =>
        WriteAsync(caller with { Repeatable = null }, writing =>
        {
            writing.Note(type, payload, planId);
            return Task.FromResult(Answer.Ok(type));
        });

    /// <summary>Reads until the value is settled or the time is up: again at each commit here, and often enough to see other processes'.</summary>
    public async Task<T> WaitAsync<T>(
        Func<IQuerySession, Task<T>> read,
        Func<T, bool> settled,
        double? seconds,
        CancellationToken cancel
    )
    {
        if (seconds is not (null or (>= 0 and <= 60)))
            throw new BadInputException("wait", "Give 0 to 60 seconds.");
        for (var started = clock.GetTimestamp(); ; )
        {
            var next = committed.Task;
            await using var session = store.QuerySession();
            var value = await read(session);
            if (
                settled(value)
                || clock.GetElapsedTime(started).TotalSeconds >= (seconds ?? 0)
                || cancel.IsCancellationRequested
            )
                return value;
            await Task.WhenAny(next, Task.Delay(100, cancel));
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<Answer> LockedAsync(Func<IDocumentSession, AuditLog, Task<Answer>> work)
    {
        if (!await turn.WaitAsync(LongestTurnWait))
            throw new TimeoutException("Earlier writes have not finished.");

        try
        {
            using var watch = new StalledSessions(store);
            await using var session = store.LightweightSession();
            await session.BeginTransactionAsync(CancellationToken.None);
            return await work(session, await AuditLog.LockAsync(session));
        }
        catch (Exception error) when (Outage.Is(error))
        {
            WriteFailed = true;
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task CommitAsync(IDocumentSession session, List<RunJob> messages)
    {
        await using var scope =
            messages.Count == 0
                ? (AsyncServiceScope?)null
                : services?.CreateAsyncScope() ?? throw new InvalidOperationException("This process has no queues.");
        if (scope?.ServiceProvider.GetRequiredService<IMartenOutbox>() is { } outbox)
        {
            outbox.Enroll(session);
            foreach (var message in messages)
                await outbox.EndpointFor(Queues.AddressOf(message.Lane)).SendAsync(message);
        }

        await session.SaveChangesAsync();
    }
}
