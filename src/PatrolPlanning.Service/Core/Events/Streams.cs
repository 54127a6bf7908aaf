using JasperFx.Events;
using JasperFx.Events.Documents;
using Marten;

namespace PatrolPlanning.Service.Core.Events;

internal static class Streams
{
    /// <summary>Marten fills gaps in its sequence with events on this stream.</summary>
    private const string Tombstones = "mt_tombstone";

    public static async Task<List<string>> KeysAsync(IQuerySession session, string prefix = "")
    {
        // Marten's query of streams cannot test the start of a key.
        var query = ((IReadOnlyEventStore)session.Events).QueryStreamStates();
        var streams = await DocumentQueryableExtensions.ToListAsync(query);
        var keys = streams.Select(stream => stream.Key).OfType<string>().Except([Tombstones]);
        return [.. keys.Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
    }

    /// <summary>The number of events so far.</summary>
    public static async Task<long> VersionAsync(IQuerySession session, string key) =>
        (await session.Events.FetchStreamStateAsync(key))?.Version ?? 0;
}
