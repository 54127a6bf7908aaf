using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>Makes every view again from the events.</summary>
internal static class ViewRebuild
{
    public const string Note = "ViewsRebuilt";

    // Bounds the time for which an online rebuild holds the ledger's lock, however long a stream is.
    private const int ViewsPerWrite = 50;

    private static readonly TimeSpan LongestOffline = TimeSpan.FromDays(1);

    /// <summary>Marten's own rebuild. It empties each table first, so it is for when nothing else runs.</summary>
    public static async Task OfflineAsync(IDocumentStore store)
    {
        // Nothing is being written, so a gap in the sequence is a transaction that was rolled back, and no reason to
        // wait.
        await store.Advanced.AdvanceHighWaterMarkToLatestAsync(CancellationToken.None);
        using var daemon = await store.BuildProjectionDaemonAsync();
        foreach (var projection in IViewProjection.In(store))
            await daemon.RebuildProjectionAsync(projection.GetType(), LongestOffline, CancellationToken.None);
    }

    /// <summary>
    /// Replaces the views one by one while the service runs, and gives the number of streams. What is appended after a
    /// view was replaced keeps that view up to date in the usual way.
    /// </summary>
    public static async Task<int> OnlineAsync(Ledger ledger)
    {
        await using var session = ledger.Store.QuerySession();
        var seen = await LastSequenceAsync(session);

        // Listed before any stream is, so each of these that has events behind it is made below.
        var strays = await ViewKey.AllStoredAsync(session);
        var streams = await Streams.KeysAsync(session);
        await foreach (var batch in FoldAllAsync(session, streams).Chunk(ViewsPerWrite))
        {
            await ReplaceAsync(ledger, batch);
            strays.ExceptWith(batch.Select(view => view.Key));
        }

        while (strays.Count > 0)
            seen = await DeleteSomeAsync(ledger, strays, seen);

        await ledger.NoteAsync(Caller.System, new AuditNote(Note, new { Streams = streams.Count }));
        return streams.Count;
    }

    private static async IAsyncEnumerable<FoldedView> FoldAllAsync(IQuerySession session, List<string> streams)
    {
        foreach (var key in streams)
        {
            var stream = StreamViews.Of(session.DocumentStore, key);
            if (await stream.CatchUpAsync(session) is not { } views)
                continue;

            // A copy, since catching up adds to them.
            foreach (var view in views.Documents.Keys.ToList())
                yield return new FoldedView(stream, views, view);
        }
    }

    private static async Task ReplaceAsync(Ledger ledger, FoldedView[] batch)
    {
        await using var transaction = ledger.Begin(Caller.System);
        await transaction.LockAsync();
        foreach (var stream in batch.Select(view => view.Stream).Distinct())
            await stream.CatchUpAsync(transaction.Session);

        // Not stored over the old row, whose revision Marten would carry on from.
        foreach (var (_, views, key) in batch)
        {
            key.Projection.Delete(transaction.Session, key.Id);
            transaction.Session.InsertObjects([views.Documents[key]]);
        }

        await transaction.CommitAsync(Decision.Nothing);
    }

    /// <summary>A stray that an event has touched since it was listed is a stray no longer.</summary>
    private static async Task<long> DeleteSomeAsync(Ledger ledger, HashSet<ViewKey> strays, long seen)
    {
        await using var transaction = ledger.Begin(Caller.System);
        seen = await SpareTouchedAsync(transaction.Session, strays, seen);
        await transaction.LockAsync();
        seen = await SpareTouchedAsync(transaction.Session, strays, seen);
        foreach (var key in strays.Take(ViewsPerWrite).ToList())
        {
            key.Projection.Delete(transaction.Session, key.Id);
            strays.Remove(key);
        }

        await transaction.CommitAsync(Decision.Nothing);
        return seen;
    }

    private static async Task<long> SpareTouchedAsync(IQuerySession session, HashSet<ViewKey> strays, long seen)
    {
        var projections = IViewProjection.In(session.DocumentStore);
        var since = await session.Events.QueryAllRawEvents().Where(stored => stored.Sequence > seen).ToListAsync();
        strays.ExceptWith(since.SelectMany(stored => ViewKey.ChangedBy(stored, projections)));
        return since.Select(stored => stored.Sequence).Append(seen).Max();
    }

    private static async Task<long> LastSequenceAsync(IQuerySession session)
    {
        var newestFirst = session.Events.QueryAllRawEvents().OrderByDescending(stored => stored.Sequence);
        return (await newestFirst.FirstOrDefaultAsync())?.Sequence ?? 0;
    }

    private sealed record FoldedView(FoldedStream<StreamViews> Stream, StreamViews Views, ViewKey Key);
}
