using System.Data;
using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

internal sealed record CheckReport(long Records, int Checkpoints, int Streams, IReadOnlyList<string> Faults)
{
    public bool Passed => Faults.Count == 0;
}

/// <summary>Compares the log with itself, its checkpoints, the events, the views and the accounts, all in one snapshot.</summary>
internal static class LiveCheck
{
    private const int MostFaults = 20;

    private const string EventsAgainstRecords = """
        select case
            when e.stream_id is null then format('Record %s (%s, version %s of %s) has no event: it was deleted.', r.index, r.type, r.version, r.stream)
            when r.stream is null then format('Version %s of %s (%s) has no record: it was inserted.', e.version, e.stream_id, e.type)
            else format('Version %s of %s differs from record %s: it was edited.', e.version, e.stream_id, r.index) end
        from (select * from patrol.mt_events where not (type = 'tombstone' and stream_id = 'mt_tombstone')) e
        full join (select * from patrol.audit_records where stream is not null) r on r.stream = e.stream_id and r.version = e.version
        where e.stream_id is null or r.stream is null or e.type <> r.type or e.timestamp <> r.time or e.is_archived or e.data <> r.text::jsonb -> 'payload'
        union all
        select format('Stream %s is at version %s, and its events end at %s.', s.id, s.version, coalesce(max(e.version), 0))
        from patrol.mt_streams s left join patrol.mt_events e on e.stream_id = s.id
        where s.id <> 'mt_tombstone' group by s.id, s.version having s.version <> coalesce(max(e.version), 0)
        limit 20
        """;

    public static async Task<CheckReport> RunAsync(
        IDocumentStore store,
        IReadOnlyList<PublicKey> keys,
        Checkpoint? since
    )
    {
        await using var connection = await store.ConnectAsync();
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        var checkpoints = await Checkpoint.StoredAsync(connection, int.MaxValue);
        var faults = checkpoints
            .Where(checkpoint => !checkpoint.IsSignedBy(keys))
            .Select(checkpoint => $"The checkpoint at {checkpoint.Size} records is not signed by any known key.")
            .ToList();
        if (since?.IsSignedBy(keys) == false)
            faults.Add("Your earlier checkpoint is not signed by any known key.");

        var accounts = new Dictionary<string, AccountView>();
        var size = await CheckLogAsync(
            connection,
            since is null ? checkpoints : [.. checkpoints, since],
            accounts,
            faults
        );
        if (faults.Count == 0)
            faults.AddRange(await connection.ListAsync(EventsAgainstRecords, row => row.GetString(0)));
        if (faults.Count > 0)
            return new CheckReport(size, checkpoints.Count, 0, [.. faults.Take(MostFaults)]);

        await using var session = store.QuerySession(Marten.Services.SessionOptions.ForTransaction(snapshot));
        var streams = await Views.CompareAsync(session, connection, faults);
        foreach (var account in await AccountCommands.ListAsync(session))
        {
            if (
                !accounts.Remove(account.Name, out var logged)
                || JsonSerializer.Serialize(logged, PlanJson.Compact)
                    != JsonSerializer.Serialize(account, PlanJson.Compact)
            )
                faults.Add($"The account {account.Name} is not as the log last recorded it.");
        }

        faults.AddRange(accounts.Keys.Select(name => $"The account {name} was deleted."));
        return new CheckReport(size, checkpoints.Count, streams, [.. faults.Take(MostFaults)]);
    }

    private static async Task<long> CheckLogAsync(
        NpgsqlConnection connection,
        List<Checkpoint> checkpoints,
        Dictionary<string, AccountView> accounts,
        List<string> faults
    )
    {
        var (tree, bySize) = (new MerkleFrontier(0, []), checkpoints.ToLookup(checkpoint => checkpoint.Size));
        var rows = connection.StreamAsync(
            "select index, stream, version, type, time, actor, plan, text, hashes from patrol.audit_records order by index",
            row =>
                (
                    Columns: (
                        row.GetInt64(0),
                        row.GetValue(1) as string,
                        row.GetValue(2) as long?,
                        row.GetString(3),
                        row.GetFieldValue<DateTimeOffset>(4),
                        row.GetString(5),
                        row.GetValue(6) as string
                    ),
                    Text: row.GetString(7),
                    Hashes: row.GetFieldValue<byte[]>(8)
                )
        );
        await foreach (var (columns, text, hashes) in rows)
        {
            var (index, record) = (tree.Size, BundleVerifier.Parsed(text));
            var fault =
                columns.Item1 != index ? $"Record {index} is missing."
                : record is null
                || columns
                    != (
                        record.Index,
                        record.Stream,
                        record.Version,
                        record.Type,
                        record.Time,
                        record.Actor,
                        record.Plan
                    )
                    ? $"Record {index} does not match its own text: it was edited, inserted or moved."
                : !tree.Add(Merkle.Leaf(text)).AsSpan().SequenceEqual(hashes)
                    ? $"Record {index} does not match its hashes: it was edited."
                : bySize[tree.Size].Any(checkpoint => checkpoint.Root != Convert.ToHexStringLower(tree.Root))
                    ? $"The first {tree.Size} records are not those that a checkpoint signed: history was rewritten."
                : null;
            if (fault is not null)
            {
                faults.Add(fault);
                return index;
            }

            if (
                record?.Type == AccountCommands.Changed
                && record.Payload.GetProperty("account").Deserialize<AccountView>(PlanJson.Compact) is { } account
            )
                accounts[account.Name] = account;
        }

        if (checkpoints.MaxBy(checkpoint => checkpoint.Size) is { } longest && longest.Size > tree.Size)
            faults.Add(
                $"A checkpoint saw {longest.Size} records and the log has {tree.Size}: its end was cut, or an older backup was restored."
            );
        return tree.Size;
    }
}
