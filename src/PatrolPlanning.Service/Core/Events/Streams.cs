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
        var streams = ((IReadOnlyEventStore)session.Events).QueryStreamStates().Where(stream => stream.Key != null && stream.Key.StartsWith(prefix));
        var found = await DocumentQueryableExtensions.ToListAsync(streams);
        return [.. found.Select(stream => stream.Key).OfType<string>().Except([Tombstones]).Order(StringComparer.Ordinal)];
    }

    /// <summary>The number of events so far.</summary>
    public static async Task<long> VersionAsync(IQuerySession session, string key) => (await session.Events.FetchStreamStateAsync(key))?.Version ?? 0;
}
