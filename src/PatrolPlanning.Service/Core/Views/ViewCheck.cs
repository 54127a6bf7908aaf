using System.Text.Json;
using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>
/// Holds the stored views against their events. A view is compared after loading, so one
/// that was stored before a field with a default was added still agrees.
/// </summary>
internal static class ViewCheck
{
    private const string Cure = "`patrol db rebuild` makes the views again.";

    // Marten fills gaps in its sequence with tombstones.
    private const string StreamsAfter = """
        select key from (
            (select id as key from patrol.mt_streams where id > $1 and id <> 'mt_tombstone' order by 1 limit $2)
            union (select distinct stream from patrol.audit_records where stream > $1 order by 1 limit $2)
            union (select distinct stream_id from patrol.mt_events
                where stream_id > $1 and not (stream_id = 'mt_tombstone' and type = 'tombstone') order by 1 limit $2)
        ) keys order by key limit $2
        """;

    /// <summary>In order, whichever table knows of them.</summary>
    public static ValueTask<List<string>> StreamsAsync(Snapshot snapshot, string after = "", int most = int.MaxValue) =>
        snapshot.Connection.ListAsync(StreamsAfter, row => row.GetString(0), after, most);

    /// <summary>A fault for each view that an event after that version changed, and that is stored otherwise.</summary>
    public static async Task<List<string>> DifferingAsync(Snapshot snapshot, CheckedStream stream, long after)
    {
        var faults = new List<string>();
        var changed = stream.Views.Where(view => view.Value.Version > after);
        foreach (var (key, expected) in changed)
        {
            var name = NameOf(snapshot.Session.DocumentStore, key.Projection);
            if (!await IsStoredAsync(snapshot.Session, key, expected.View))
                faults.Add($"The {name} view {key.Id} is not what its events give. {Cure}");
        }

        return [.. faults.Order(StringComparer.Ordinal)];
    }

    /// <summary>A fault for each kind of view of which one belongs to no stream.</summary>
    public static async Task<List<string>> StreamlessAsync(Snapshot snapshot)
    {
        var store = snapshot.Session.DocumentStore;
        var faults = new List<string>();
        foreach (var projection in IViewProjection.In(store))
        {
            var sql = $"""
                select min(id) from {TableOf(store, projection)} v
                where not exists (select from patrol.mt_streams s where s.id = v.id)
                    and not exists (select from patrol.mt_streams s where s.id = split_part(v.id, '/', 1))
                """;
            if (await snapshot.Connection.ValueAsync<string>(sql) is { } id)
                faults.Add(Stray(store, new ViewKey(projection, id)));
        }

        return faults;
    }

    public static async Task<bool> IsStoredAsync(IQuerySession session, ViewKey key, object? expected)
    {
        try
        {
            var stored = await key.Projection.LoadAsync(session, key.Id);
            return JsonElement.DeepEquals(Json(stored), Json(expected));
        }
        catch (Exception error) when (!Outage.Is(error))
        {
            // An edited view can fail to load, or to give its computed fields, in any way at all.
            return false;
        }
    }

    public static string TableOf(IDocumentStore store, IViewProjection projection) =>
        "patrol.mt_doc_" + NameOf(store, projection);

    /// <summary>A fault for each view that is stored as this stream's, and that its events do not give.</summary>
    public static async Task<List<string>> StraysInAsync(Snapshot snapshot, CheckedStream stream)
    {
        var store = snapshot.Session.DocumentStore;
        var faults = new List<string>();
        foreach (var projection in IViewProjection.In(store))
        {
            // A precinct's name may hold a slash, and its view is then another stream's own.
            var sql = $"""
                select id from {TableOf(store, projection)} v
                where id = $1
                    or (starts_with(id, $1 || '/') and not exists (select from patrol.mt_streams s where s.id = v.id))
                order by id
                """;
            var stored = await snapshot.Connection.ListAsync(sql, row => row.GetString(0), stream.Key);
            var strays = stored.Select(id => new ViewKey(projection, id)).Where(key => !stream.Views.ContainsKey(key));
            faults.AddRange(strays.Select(key => Stray(store, key)));
        }

        return faults;
    }

    private static string Stray(IDocumentStore store, ViewKey key) =>
        $"The {NameOf(store, key.Projection)} view {key.Id} has no events behind it. {Cure}";

    private static JsonElement Json(object? view) => JsonSerializer.SerializeToElement(view, PlanJson.Compact);

    private static string NameOf(IDocumentStore store, IViewProjection projection) =>
        store.Options.FindOrResolveDocumentType(projection.ViewType).Alias;
}
