using JasperFx.Events;
using Marten;

namespace PatrolPlanning.Service.Core.Events;

/// <summary>
/// A stream's events folded as far as they have been read. A writer catches up once before it takes the ledger's lock,
/// which is the long part, and again under it, which reads only the events that came between.
/// </summary>
internal sealed class FoldedStream<T>(string key, Func<T?, IEvent, T?> fold)
    where T : class
{
    private long version;

    public string Key => key;

    /// <summary>Null while the stream has no events.</summary>
    public T? State { get; private set; }

    public async Task<T?> CatchUpAsync(IQuerySession session)
    {
        foreach (var stored in await session.Events.FetchStreamAsync(key, fromVersion: version + 1))
        {
            State = fold(State, stored);
            version = stored.Version;
        }

        return State;
    }
}
