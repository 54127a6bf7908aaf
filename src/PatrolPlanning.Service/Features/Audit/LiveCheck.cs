using System.Data;
using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Accounts;

namespace PatrolPlanning.Service.Features.Audit;

internal sealed record CheckReport(long Records, int Checkpoints, int Streams, IReadOnlyList<string> Faults)
{
    public bool Passed => Faults.Count == 0;
}

/// <summary>
/// Compares the log with itself, its checkpoints, the events, the views and the accounts, all in one snapshot.
/// </summary>
internal sealed class LiveCheck(NpgsqlConnection connection)
{
    private const int MostFaults = 20;

    private const string AllRecords =
        "select index, stream, version, type, time, actor, plan, text, hashes from patrol.audit_records order by index";

    // In SQL, because it must see Marten's rows as they are, also those that Marten would hide or could not load.
    private const string EventsAgainstRecords = """
        select case
            when e.stream_id is null then format(
                'Record %s (%s, version %s of %s) has no event: it was deleted.', r.index, r.type, r.version, r.stream)
            when r.stream is null then format(
                'Version %s of %s (%s) has no record: it was inserted.', e.version, e.stream_id, e.type)
            else format('Version %s of %s differs from record %s: it was edited.', e.version, e.stream_id, r.index) end
        from (select * from patrol.mt_events where not (type = 'tombstone' and stream_id = 'mt_tombstone')) e
        full join (select * from patrol.audit_records where stream is not null) r
            on r.stream = e.stream_id and r.version = e.version
        where e.stream_id is null or r.stream is null or e.type <> r.type or e.timestamp <> r.time or e.is_archived
            or e.data <> r.text::jsonb -> 'payload'
        union all
        select format(
            'Stream %s is at version %s, and its events end at %s.', s.id, s.version, coalesce(max(e.version), 0))
        from patrol.mt_streams s left join patrol.mt_events e on e.stream_id = s.id
        where s.id <> 'mt_tombstone' group by s.id, s.version having s.version <> coalesce(max(e.version), 0)
        limit $1
        """;

    private readonly List<string> faults = [];
    private readonly Dictionary<string, AccountView> loggedAccounts = [];

    public static async Task<CheckReport> RunAsync(
        IDocumentStore store,
        IReadOnlyList<PublicKey> keys,
        Checkpoint? since
    )
    {
        await using var connection = await store.ConnectAsync();
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await using var session = store.QuerySession(Marten.Services.SessionOptions.ForTransaction(snapshot));
        return await new LiveCheck(connection).RunAsync(session, keys, since);
    }

    private async Task<CheckReport> RunAsync(IQuerySession session, IReadOnlyList<PublicKey> keys, Checkpoint? since)
    {
        var checkpoints = await Checkpoint.StoredAsync(connection, int.MaxValue);
        foreach (var unsigned in checkpoints.Where(checkpoint => !checkpoint.IsSignedBy(keys)))
            faults.Add($"The checkpoint at {unsigned.Size} records is not signed by any known key.");

        if (since?.IsSignedBy(keys) == false)
            faults.Add("Your earlier checkpoint is not signed by any known key.");

        // Each stage rests on the one before it, so after a fault the rest would only be noise.
        var records = await CheckLogAsync(since is null ? checkpoints : [.. checkpoints, since]);
        if (faults.Count == 0)
            faults.AddRange(await connection.ListAsync(EventsAgainstRecords, row => row.GetString(0), MostFaults));

        var streams = 0;
        if (faults.Count == 0)
        {
            streams = await ViewCheck.CompareAsync(session, faults);
            await CheckAccountsAsync(session);
        }

        return new CheckReport(records, checkpoints.Count, streams, [.. faults.Take(MostFaults)]);
    }

    /// <summary>Gives the number of records before the first fault.</summary>
    private async Task<long> CheckLogAsync(List<Checkpoint> checkpoints)
    {
        var tree = new MerkleFrontier(0, []);
        var bySize = checkpoints.ToLookup(checkpoint => checkpoint.Size);
        await foreach (var row in connection.StreamAsync(AllRecords, StoredRecord.Read))
        {
            var index = tree.Size;
            if (AddToTree(row, tree, bySize) is { } fault)
            {
                faults.Add(fault);
                return index;
            }
        }

        var longest = checkpoints.Select(checkpoint => checkpoint.Size).DefaultIfEmpty().Max();
        if (longest > tree.Size)
        {
            faults.Add(
                $"A checkpoint saw {longest} records and the log has {tree.Size}: "
                    + "its end was cut, or an older backup was restored."
            );
        }

        return tree.Size;
    }

    /// <summary>Gives what is wrong with the row, if anything.</summary>
    private string? AddToTree(StoredRecord row, MerkleFrontier tree, ILookup<long, Checkpoint> bySize)
    {
        var index = tree.Size;
        if (row.Columns.Index != index)
            return $"Record {index} is missing.";

        if (AuditRecord.TryParse(row.Text) is not { } record || !row.Matches(record))
            return $"Record {index} does not match its own text: it was edited, inserted or moved.";

        if (!tree.Add(Merkle.Leaf(row.Text)).AsSpan().SequenceEqual(row.Hashes))
            return $"Record {index} does not match its hashes: it was edited.";

        if (bySize[tree.Size].Any(checkpoint => checkpoint.Root != Convert.ToHexStringLower(tree.Root)))
            return $"The first {tree.Size} records are not those that a checkpoint signed: history was rewritten.";

        if (
            record.Type == AccountState.ChangedNote
            && record.Payload.GetProperty("account").Deserialize<AccountView>(PlanJson.Compact) is { } account
        )
            loggedAccounts[account.Name] = account;

        return null;
    }

    private async Task CheckAccountsAsync(IQuerySession session)
    {
        static string Json(AccountView? account) => JsonSerializer.Serialize(account, PlanJson.Compact);
        foreach (var account in await AccountView.AllAsync(session))
        {
            if (!loggedAccounts.Remove(account.Name, out var logged) || Json(logged) != Json(account))
                faults.Add($"The account {account.Name} is not as the log last recorded it.");
        }

        faults.AddRange(loggedAccounts.Keys.Select(name => $"The account {name} was deleted."));
    }

    private sealed record RecordColumns(
        long Index,
        string? Stream,
        long? Version,
        string Type,
        DateTimeOffset Time,
        string Actor,
        string? Plan
    );

    private sealed record StoredRecord(RecordColumns Columns, string Text, byte[] Hashes)
    {
        public static StoredRecord Read(NpgsqlDataReader row)
        {
            var columns = new RecordColumns(
                (long)row["index"],
                row["stream"] as string,
                row["version"] as long?,
                (string)row["type"],
                row.GetFieldValue<DateTimeOffset>("time"),
                (string)row["actor"],
                row["plan"] as string
            );
            return new StoredRecord(columns, (string)row["text"], (byte[])row["hashes"]);
        }

        public bool Matches(AuditRecord record) =>
            Columns
            == new RecordColumns(
                record.Index,
                record.Stream,
                record.Version,
                record.Type,
                record.Time,
                record.Actor,
                record.Plan
            );
    }
}
