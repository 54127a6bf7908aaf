using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;

namespace PatrolPlanning.Service.Storage;

/// <summary>Holds the stored views against their events, and makes them again.</summary>
internal static class Views
{
    // Bounds the time for which a rebuild holds the ledger's lock, however long a stream is.
    private const int ViewsPerWrite = 50;

    /// <summary>Adds a fault for each stored view that its events do not give, and counts the streams.</summary>
    public static async Task<int> CompareAsync(IQuerySession session, NpgsqlConnection connection, List<string> faults)
    {
        var streams = await StreamsAsync(connection);
        var expected = StreamViews.Tables.ToDictionary(table => table, _ => 0L);
        foreach (var stream in streams)
        {
            if (await StreamViews.Of(stream).CatchUpAsync(session) is not { } views)
                continue;
            foreach (var table in views.Documents.GroupBy(view => view.Key.Table))
            {
                var documents = table.ToDictionary(view => view.Key.Id, view => view.Value);
                expected[table.Key] += documents.Count;
                faults.AddRange(await DifferencesAsync(connection, table.Key, documents));
            }
        }

        foreach (var (table, count) in expected)
        {
            var stored = await connection.ValueAsync<long>($"select count(*) from patrol.mt_doc_{table}");
            if (stored > count)
                faults.Add($"There is a {table} view with no events behind it.");
        }

        return streams.Count;
    }

    /// <summary>
    /// Writes every view again from the events, while the service may keep running. Streams are folded outside the
    /// ledger's lock. What is appended after a view was written keeps that view up to date in the usual way.
    /// </summary>
    public static async Task<int> RebuildAsync(Ledger ledger)
    {
        await using var connection = await ledger.Store.ConnectAsync();

        // Listed before any stream is, so each of these that has events behind it is made below.
        var strays = await RowVersionsAsync(connection);
        var streams = await StreamsAsync(connection);
        await foreach (var batch in FoldAllAsync(ledger.Store, streams).Chunk(ViewsPerWrite))
        {
            await ledger.WriteAsync(Caller.System, writing => RewriteAsync(writing, batch));
            foreach (var view in batch)
                strays.Remove(view.Key);
        }

        foreach (var batch in strays.Chunk(ViewsPerWrite))
            await ledger.WriteAsync(Caller.System, writing => DeleteUnchangedAsync(writing, batch));
        await ledger.NoteAsync(Caller.System, "ViewsRebuilt", new { Streams = streams.Count });
        return streams.Count;
    }

    private static async Task<IEnumerable<string>> DifferencesAsync(
        NpgsqlConnection connection,
        string table,
        Dictionary<string, object> documents
    )
    {
        var rows = await connection.ListAsync(
            $"select id, data::text from patrol.mt_doc_{table} where id = any($1)",
            row => (row.GetString(0), row.GetString(1)),
            [documents.Keys.ToArray()]
        );
        var stored = rows.ToDictionary();
        return documents
            .Where(view => !stored.TryGetValue(view.Key, out var text) || !IsSame(text, view.Value))
            .Select(view =>
                $"The {table} view {view.Key} is not what its events give. `patrol db rebuild` makes it again."
            );
    }

    private static bool IsSame(string stored, object document) =>
        JsonElement.DeepEquals(
            JsonElement.Parse(stored),
            JsonSerializer.SerializeToElement(document, PlanJson.Compact)
        );

    private static async IAsyncEnumerable<FoldedView> FoldAllAsync(IDocumentStore store, List<string> streams)
    {
        foreach (var key in streams)
        {
            await using var session = store.QuerySession();
            var stream = StreamViews.Of(key);
            if (await stream.CatchUpAsync(session) is not { } views)
                continue;

            // A copy, since catching up adds to them.
            foreach (var view in views.Documents.Keys.ToList())
                yield return new FoldedView(stream, views, view);
        }
    }

    private static async Task<Answer> RewriteAsync(Writing writing, FoldedView[] batch)
    {
        foreach (var stream in batch.Select(view => view.Stream).Distinct())
            await stream.CatchUpAsync(writing.Session);
        foreach (var view in batch)
        {
            writing.Session.QueueSqlCommand($"delete from patrol.mt_doc_{view.Key.Table} where id = ?", view.Key.Id);
            writing.Session.InsertObjects([view.Views.Documents[view.Key]]);
        }

        return Answer.Ok("");
    }

    /// <summary>A row that was written since it was listed has an event behind it now.</summary>
    private static Task<Answer> DeleteUnchangedAsync(Writing writing, KeyValuePair<ViewKey, string>[] strays)
    {
        foreach (var (view, rowVersion) in strays)
        {
            var sql = $"delete from patrol.mt_doc_{view.Table} where id = ? and xmin::text = ?";
            writing.Session.QueueSqlCommand(sql, view.Id, rowVersion);
        }

        return Task.FromResult(Answer.Ok(""));
    }

    /// <summary>Each stored view, with the transaction that last wrote it.</summary>
    private static async Task<Dictionary<ViewKey, string>> RowVersionsAsync(NpgsqlConnection connection)
    {
        var versions = new Dictionary<ViewKey, string>();
        foreach (var table in StreamViews.Tables)
        {
            var sql = $"select id, xmin::text from patrol.mt_doc_{table}";
            var rows = connection.StreamAsync(sql, row => (Id: row.GetString(0), Version: row.GetString(1)));
            await foreach (var row in rows)
                versions[new ViewKey(table, row.Id)] = row.Version;
        }

        return versions;
    }

    private static ValueTask<List<string>> StreamsAsync(NpgsqlConnection connection) =>
        connection.ListAsync("select id from patrol.mt_streams where id <> 'mt_tombstone' order by id", row =>
            row.GetString(0)
        );

    private sealed record FoldedView(FoldedStream<StreamViews> Stream, StreamViews Views, ViewKey Key);
}
