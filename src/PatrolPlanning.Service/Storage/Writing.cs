using JasperFx.Events;
using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Jobs;

namespace PatrolPlanning.Service.Storage;

/// <summary>One transaction under the ledger's lock. An event cannot be appended through it without its audit record.</summary>
internal sealed class Writing(IDocumentSession session, AuditLog log, KeyRing keys, Caller caller, DateTimeOffset now)
{
    private readonly Dictionary<string, object> streams = [];

    public IDocumentSession Session => session;

    public Caller Caller => caller;

    /// <summary>To the microsecond, as PostgreSQL keeps it, and after the last record's even if the clock has stepped back.</summary>
    public DateTimeOffset Now { get; } =
        new(Math.Max(now.UtcTicks / 10 * 10, log.LastTime.UtcTicks + 10), TimeSpan.Zero);

    /// <summary>Sent through the outbox, so only if this transaction commits.</summary>
    public List<RunJob> Messages { get; } = [];

    public T Stamp<T>(T recorded, string planId, int iteration, string reason)
        where T : Recorded =>
        (T)(recorded with { PlanId = planId, Iteration = iteration, Actor = caller.Name, At = Now, Reason = reason });

    /// <summary>The same stream each time it is asked for, so that one transaction's events are numbered in order.</summary>
    public async Task<IEventStream<TView>> StreamAsync<TView>(string key)
        where TView : class
    {
        if (!streams.ContainsKey(key))
            streams[key] = await session.Events.FetchForWriting<TView>(key);

        return (IEventStream<TView>)streams[key];
    }

    public void Append<TView>(IEventStream<TView> stream, Recorded recorded)
        where TView : notnull
    {
        var wrapped = session.Events.BuildEvent(recorded);
        wrapped.Timestamp = Now;
        stream.AppendOne(wrapped);
        log.Append(
            stream.Key,
            (stream.StartingVersion ?? 0) + stream.Events.Count,
            EventNames.Of(recorded),
            Now,
            caller.Name,
            recorded.PlanId,
            recorded
        );
    }

    public void Note(string type, object payload, string? planId = null) =>
        log.Append(null, null, type, Now, caller.Name, planId, payload);

    /// <summary>Signs the log as it stands after what this transaction has written so far.</summary>
    public Checkpoint SignCheckpoint() => log.Sign(keys.Current(), Now);
}
