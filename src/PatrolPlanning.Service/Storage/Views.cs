using System.Text.Json;
using JasperFx.Events;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Storage;

/// <summary>All the views together: what a stream's events make of them, for checking and for rebuilding.</summary>
internal static class Views
{
    private static readonly string[] Tables = ["plan", "listing", "iteration", "history", "precinct", "study"];

    /// <summary>Adds a fault for each stored view that its events do not give, and counts the streams.</summary>
    public static async Task<int> CompareAsync(IQuerySession session, NpgsqlConnection connection, List<string> faults)
    {
        var (streams, expected) = (await StreamsAsync(connection), Tables.ToDictionary(table => table, _ => 0L));
        foreach (var stream in streams)
        {
            foreach (var views in Of(await session.Events.FetchStreamAsync(stream)).GroupBy(view => view.Table))
            {
                expected[views.Key] += views.Count();
                var stored = (await connection.ListAsync($"select id, data::text from patrol.mt_doc_{views.Key} where id = any($1)", row => (row.GetString(0), row.GetString(1)), [views.Select(view => view.Id).ToArray()])).ToDictionary();
                faults.AddRange(views.Where(view => !stored.TryGetValue(view.Id, out var text) || !JsonElement.DeepEquals(JsonElement.Parse(text), JsonSerializer.SerializeToElement(view.Document, PlanJson.Compact)))
                    .Select(view => $"The {view.Table} view {view.Id} is not what its events give. `patrol db rebuild` makes it again."));
            }
        }

        foreach (var (table, count) in expected)
        {
            if (await connection.ValueAsync<long>($"select count(*) from patrol.mt_doc_{table}") > count) faults.Add($"There is a {table} view with no events behind it.");
        }

        return streams.Count;
    }

    /// <summary>Writes every view again from the events. Each stream is done under the ledger's lock, so the service may keep running.</summary>
    public static async Task<int> RebuildAsync(Ledger ledger)
    {
        await using var connection = await ledger.Store.ConnectAsync();
        var (streams, made) = (await StreamsAsync(connection), Tables.ToDictionary(table => table, _ => new List<string>()));
        async Task<Answer> Rewrite(Writing writing, IEnumerable<string> keys)
        {
            foreach (var key in keys)
            {
                foreach (var (table, id, document) in Of(await writing.Session.Events.FetchStreamAsync(key)))
                {
                    writing.Session.QueueSqlCommand($"delete from patrol.mt_doc_{table} where id = ?", id);
                    made[table].Add(id);
                    writing.Session.InsertObjects([document]);
                }
            }

            return Answer.Ok("");
        }

        var seen = await connection.ValueAsync<long>("select max(index) from patrol.audit_records");
        foreach (var some in streams.Chunk(20)) await ledger.WriteAsync(Caller.System, writing => Rewrite(writing, some));
        await ledger.WriteAsync(Caller.System, async writing =>
        {
            // What was written meanwhile is no stray.
            var changed = await connection.ListAsync("select distinct stream from patrol.audit_records where index > $1 and stream is not null", row => row.GetString(0), seen);
            await Rewrite(writing, changed.Union((await StreamsAsync(connection)).Except(streams)));
            foreach (var (table, ids) in made) await writing.Session.Connection.RunAsync($"delete from patrol.mt_doc_{table} where id not in (select unnest($1))", [ids.ToArray()]);
            writing.Note("ViewsRebuilt", new { Streams = streams.Count });
            return Answer.Ok("");
        });
        return streams.Count;
    }

    private static ValueTask<List<string>> StreamsAsync(NpgsqlConnection connection) =>
        connection.ListAsync("select id from patrol.mt_streams where id <> 'mt_tombstone' order by id", row => row.GetString(0));

    private static IEnumerable<(string Table, string Id, object Document)> Of(IReadOnlyList<IEvent> stream)
    {
        var events = stream.Select(stored => stored.Data).OfType<Recorded>().ToList();
        if (events is [ScheduleDeployed, ..] && events.Aggregate((PrecinctView?)null, PrecinctView.Fold) is { } precinct) yield return ("precinct", precinct.Id, precinct);
        if (events is not [PlanOpened opened, ..]) yield break;
        yield return ("plan", opened.PlanId, events.Skip(1).Aggregate(PlanView.Fold(null, opened), PlanView.Fold));
        yield return ("listing", opened.PlanId, events.Skip(1).Aggregate(PlanListing.Fold(null, opened), PlanListing.Fold));
        foreach (var iteration in events.GroupBy(recorded => recorded.Iteration).Select(own => own.Skip(1).Aggregate(IterationView.Fold(null, own.First()), IterationView.Fold)))
            yield return ("iteration", iteration.Id, iteration);
        foreach (var study in events.OfType<StudyEvent>().GroupBy(recorded => recorded.Number).Select(own => own.Skip(1).Aggregate(StudyView.Fold(null, own.First()), StudyView.Fold)))
            yield return ("study", study.Id, study);
        foreach (var entry in events.Select((recorded, i) => HistoryEntry.Of(recorded, i + 1))) yield return ("history", entry.Id, entry);
    }
}
