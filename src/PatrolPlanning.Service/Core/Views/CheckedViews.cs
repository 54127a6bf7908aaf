using Marten;
using Npgsql;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>
/// Serves a view as its audit records give it, and never as it is stored. A stored view that differs is reported to
/// the service's own audit check. While neither the stream nor the row changes, a read is one query of three keys.
/// </summary>
internal static class CheckedViews
{
    private const string NoRow = "";

    /// <param name="session">Names the store. What is read is what has been committed.</param>
    /// <param name="id">The view's.</param>
    /// <param name="stream">Where its events are. Otherwise the id up to its first slash, which is a plan's.</param>
    /// <exception cref="BrokenHistoryException">The stream's events, records and digests disagree.</exception>
    public static async Task<T?> LoadCheckedAsync<T>(this IQuerySession session, string id, string? stream = null)
        where T : class
    {
        var store = session.DocumentStore;
        var streamKey = stream ?? id.Split('/')[0];
        return (T?)await SuspectingAsync(store, streamKey, LoadAsync(store, streamKey, KeyOf<T>(store, id)));
    }

    /// <summary>All of a stream's views of one kind, in no order. The stored ones are not read.</summary>
    public static async Task<IEnumerable<T>> ListCheckedAsync<T>(this IQuerySession session, string stream)
        where T : class
    {
        var store = session.DocumentStore;
        var memory = StreamMemory.Of(store);
        var known = memory.Recall(stream);
        var catchingUp = Snapshot.ReadAsync(store, snapshot => known.CatchUpAsync(snapshot));
        var now = await SuspectingAsync(store, stream, catchingUp);
        memory.Keep(now);
        return now.Views.Values.Select(folded => folded.View).OfType<T>();
    }

    /// <summary>A stream's own view, from the records stamped up to that instant.</summary>
    public static async Task<T?> LoadCheckedAsOfAsync<T>(
        this IQuerySession session,
        string stream,
        DateTimeOffset instant
    )
        where T : class
    {
        var store = session.DocumentStore;
        var folding = Snapshot.ReadAsync(store, snapshot => new CheckedStream(stream).CatchUpAsync(snapshot, instant));
        var then = await SuspectingAsync(store, stream, folding);
        return (T?)then.Views.GetValueOrDefault(KeyOf<T>(store, stream))?.View;
    }

    private static ViewKey KeyOf<T>(IDocumentStore store, string id) =>
        new(IViewProjection.In(store).Single(projection => projection.ViewType == typeof(T)), id);

    private static async Task<T> SuspectingAsync<T>(IDocumentStore store, string stream, Task<T> reading)
    {
        try
        {
            return await reading;
        }
        catch (BrokenHistoryException)
        {
            StreamMemory.Of(store).Suspect(stream);
            throw;
        }
    }

    private static async Task<object?> LoadAsync(IDocumentStore store, string stream, ViewKey key)
    {
        var known = StreamMemory.Of(store).Recall(stream);
        var view = known.Views.GetValueOrDefault(key);
        await using (var connection = await store.ConnectAsync())
        {
            var unchanged = new Head(known.Version, known.Version, view is null ? NoRow : view.ComparedWith);
            if (await HeadAsync(connection, store, stream, key) == unchanged)
                return view?.View;
        }

        return await Snapshot.ReadAsync(store, snapshot => CheckAsync(snapshot, known, key));
    }

    private static async Task<object?> CheckAsync(Snapshot snapshot, CheckedStream known, ViewKey key)
    {
        var store = snapshot.Session.DocumentStore;
        var memory = StreamMemory.Of(store);
        var head = await HeadAsync(snapshot.Connection, store, known.Key, key);
        var wasCut = head.Records < known.Version;
        var stream = await (wasCut ? new CheckedStream(known.Key) : known).CatchUpAsync(snapshot);
        var view = stream.Views.GetValueOrDefault(key);
        if (view?.ComparedWith != head.Row && !await ViewCheck.IsStoredAsync(snapshot.Session, key, view?.View))
            memory.Suspect(stream.Key);

        if (view is not null)
            stream = stream with { Views = stream.Views.SetItem(key, view with { ComparedWith = head.Row }) };

        memory.Keep(stream);
        return view?.View;
    }

    private static async Task<Head> HeadAsync(
        NpgsqlConnection connection,
        IDocumentStore store,
        string stream,
        ViewKey key
    )
    {
        // PostgreSQL gives a row a new xmin whenever it is written, whoever writes it.
        var sql = $"""
            select coalesce((select max(version) from patrol.audit_records where stream = $1), 0),
                coalesce((select max(version) from patrol.mt_events where stream_id = $1), 0),
                coalesce((select xmin::text from {ViewCheck.TableOf(store, key.Projection)} where id = $2), $3)
            """;
        static Head Read(NpgsqlDataReader row) => new(row.GetInt64(0), row.GetInt64(1), row.GetString(2));
        return (await connection.ListAsync(sql, Read, stream, key.Id, NoRow)).Single();
    }

    /// <summary>Where the stream's records and events end, and the stored row's version.</summary>
    private sealed record Head(long Records, long Events, string? Row);
}
