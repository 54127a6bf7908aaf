using System.Numerics;
using System.Text.Json;
using Marten;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>
/// The end of the log, held by the one transaction that may add to it. Each row keeps the hashes of the whole subtrees
/// that end at it, so an append or a proof reads a number of rows that grows with the logarithm of the log's size.
/// </summary>
internal sealed class AuditLog(IDocumentSession session, MerkleFrontier frontier, DateTimeOffset lastTime)
{
    public const int LockKey = 7100001;

    private const string LastRecord = "select index + 1, time from patrol.audit_records order by index desc limit 1";
    private const string HashesAt = "select index, hashes from patrol.audit_records where index = any($1)";
    private const string AddRecord =
        "insert into patrol.audit_records values (?, nullif(?, ''), nullif(?, 0), ?, ?, ?, nullif(?, ''), ?, ?)";
    private const string AddCheckpoint =
        "insert into patrol.audit_checkpoints values (?, ?, ?, ?, ?) on conflict do nothing";

    public DateTimeOffset LastTime => lastTime;

    /// <summary>For a session that holds the log's lock.</summary>
    public static async Task<AuditLog> OpenAsync(IDocumentSession session)
    {
        var last = await session.Connection.ListAsync(LastRecord, row =>
            (Size: row.GetInt64(0), Time: row.GetFieldValue<DateTimeOffset>(1))
        );
        var (size, time) = last.FirstOrDefault();
        return new AuditLog(session, await FrontierAtAsync(session.Connection, size), time);
    }

    /// <summary>The tree's edge when the log had this size, from the stored hashes.</summary>
    public static async Task<MerkleFrontier> FrontierAtAsync(NpgsqlConnection connection, long size)
    {
        LeafRange[] edge = [.. new LeafRange(0, size).Subtrees()];
        var hashOf = await HashesAsync(connection, edge);
        return new MerkleFrontier(size, [.. edge.Select(hashOf)]);
    }

    /// <summary>Loads, in one query, all that is needed to hash these ranges.</summary>
    public static async Task<Func<LeafRange, byte[]>> HashesAsync(
        NpgsqlConnection connection,
        IEnumerable<LeafRange> ranges
    )
    {
        long[] needed = [.. ranges.SelectMany(range => range.Subtrees()).Select(subtree => subtree.End - 1).Distinct()];
        var rows = await connection.ListAsync(HashesAt, row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)), needed);
        if (rows.Count < needed.Length)
            throw new InvalidOperationException("The audit log has a gap. Run `patrol audit check`.");

        var hashesByIndex = rows.ToDictionary();
        byte[] HashOf(LeafRange subtree)
        {
            var height = BitOperations.Log2((ulong)subtree.Count);
            return hashesByIndex[subtree.End - 1].AsSpan(height * Merkle.HashBytes, Merkle.HashBytes).ToArray();
        }

        return range => Merkle.Join(range.Subtrees().Select(HashOf));
    }

    public void Append(string stream, long version, RecordedEvent recorded)
    {
        var type = EventCatalog.NameOf(recorded);
        Add(
            new AuditRecord(
                frontier.Size,
                stream,
                version,
                type,
                recorded.At,
                recorded.Actor,
                recorded.PlanId.Length > 0 ? recorded.PlanId : null,
                Json(recorded)
            )
        );
    }

    public void Append(AuditNote note, EventStamp stamp) =>
        Add(
            new AuditRecord(
                frontier.Size,
                Stream: null,
                Version: null,
                note.Type,
                stamp.At,
                stamp.Caller.Name,
                note.PlanId,
                Json(note.Payload)
            )
        );

    public Checkpoint Sign(SigningKey key, DateTimeOffset time)
    {
        var signed = Checkpoint.Signed(frontier.Size, frontier.Root, time, key);
        session.QueueSqlCommand(AddCheckpoint, signed.Size, signed.Root, signed.Time, signed.KeyId, signed.Signature);
        return signed;
    }

    private static JsonElement Json(object payload) => JsonSerializer.SerializeToElement(payload, PlanJson.Compact);

    private void Add(AuditRecord record)
    {
        var text = JsonSerializer.Serialize(record, PlanJson.Compact);
        var hashes = frontier.Add(Merkle.Leaf(text));
        session.QueueSqlCommand(
            AddRecord,
            record.Index,
            record.Stream ?? "",
            record.Version ?? 0,
            record.Type,
            record.Time,
            record.Actor,
            record.Plan ?? "",
            text,
            hashes
        );
    }
}
