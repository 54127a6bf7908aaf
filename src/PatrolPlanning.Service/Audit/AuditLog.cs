using System.Numerics;
using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

/// <summary>A record's text. An event has a stream and a version; a note, such as a sign-in, has neither.</summary>
internal sealed record AuditRecord(
    long Index,
    string? Stream,
    long? Version,
    string Type,
    DateTimeOffset Time,
    string Actor,
    string? Plan,
    JsonElement Payload
)
{
    public static AuditRecord Parse(string text) =>
        JsonSerializer.Deserialize<AuditRecord>(text, AuditJson.Strict)
        ?? throw new JsonException("The record is null.");

    public Recorded Event() =>
        (Recorded?)Payload.Deserialize(EventNames.Types[Type], AuditJson.Strict)
        ?? throw new JsonException("The event is null.");
}

/// <summary>
/// The end of the log, held by the one transaction that may add to it. Each row keeps the hashes of the whole subtrees that
/// end at it, so an append or a proof reads a number of rows that grows with the logarithm of the log's size.
/// </summary>
internal sealed class AuditLog(IDocumentSession session, MerkleFrontier frontier, DateTimeOffset lastTime)
{
    public const int LockKey = 7100001;

    public DateTimeOffset LastTime => lastTime;

    public static async Task<AuditLog> LockAsync(IDocumentSession session)
    {
        var connection = session.Connection;
        await connection.RunAsync($"{StalledSessions.Limits} select pg_advisory_xact_lock({LockKey})");
        var (size, time) = (
            await connection.ListAsync(
                "select index + 1, time from patrol.audit_records order by index desc limit 1",
                row => (row.GetInt64(0), row.GetFieldValue<DateTimeOffset>(1))
            )
        ).FirstOrDefault();
        LeafRange[] edge = [.. new LeafRange(0, size).Subtrees()];
        var hashOf = await HashesAsync(connection, edge);
        return new AuditLog(session, new MerkleFrontier(size, [.. edge.Select(hashOf)]), time);
    }

    /// <summary>Loads, in one query, all that is needed to hash these ranges.</summary>
    public static async Task<Func<LeafRange, byte[]>> HashesAsync(
        NpgsqlConnection connection,
        IEnumerable<LeafRange> ranges
    )
    {
        long[] needed = [.. ranges.SelectMany(range => range.Subtrees()).Select(subtree => subtree.End - 1).Distinct()];
        var rows = (
            await connection.ListAsync(
                "select index, hashes from patrol.audit_records where index = any($1)",
                row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)),
                needed
            )
        ).ToDictionary();
        if (rows.Count < needed.Length)
            throw new InvalidOperationException("The audit log has a gap. Run `patrol audit check`.");
        return range =>
            Merkle.Join(
                range
                    .Subtrees()
                    .Select(subtree =>
                        rows[subtree.End - 1].AsSpan(32 * BitOperations.Log2((ulong)subtree.Count), 32).ToArray()
                    )
            );
    }

    public void Append(
        string? stream,
        long? version,
        string type,
        DateTimeOffset time,
        string actor,
        string? plan,
        object payload
    )
    {
        var record = new AuditRecord(
            frontier.Size,
            stream,
            version,
            type,
            time,
            actor,
            plan,
            JsonSerializer.SerializeToElement(payload, payload.GetType(), PlanJson.Compact)
        );
        var text = JsonSerializer.Serialize(record, PlanJson.Compact);
        session.QueueSqlCommand(
            "insert into patrol.audit_records values (?, nullif(?, ''), nullif(?, 0), ?, ?, ?, nullif(?, ''), ?, ?)",
            record.Index,
            stream ?? "",
            version ?? 0,
            type,
            time,
            actor,
            plan ?? "",
            text,
            frontier.Add(Merkle.Leaf(text))
        );
    }

    public Checkpoint Sign(SigningKey key, DateTimeOffset time)
    {
        var checkpoint = Checkpoint.Signed(frontier.Size, frontier.Root, time, key);
        session.QueueSqlCommand(
            "insert into patrol.audit_checkpoints values (?, ?, ?, ?, ?) on conflict do nothing",
            checkpoint.Size,
            checkpoint.Root,
            checkpoint.Time,
            checkpoint.KeyId,
            checkpoint.Signature
        );
        return checkpoint;
    }
}

internal static class AuditJson
{
    /// <summary>Evidence is read with no leniency: a missing, null or doubled field is an error.</summary>
    public static JsonSerializerOptions Strict { get; } =
        new(PlanJson.Compact) { RespectNullableAnnotations = true, AllowDuplicateProperties = false };
}
