using Npgsql;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Approval;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>Holds the log against its own hashes and its checkpoints.</summary>
internal static class LogCheck
{
    // The first range also takes in any row that was put before the log's start.
    private const string Records = $"""
        select {StoredRecord.Columns} from patrol.audit_records r
        where index >= (case when $1 = 0 then -9223372036854775807 else $1 end) and index < $2 order by index
        """;

    private const string FirstUnsigned =
        "select index, type from patrol.audit_records where index >= $1 and type = any($2) order by index limit 1";

    private static readonly string[] AlwaysSigned = [SigningKeys.Note, nameof(Approved)];

    public static Task<long> SizeAsync(NpgsqlConnection connection) =>
        connection.ValueAsync<long>("select max(index) + 1 from patrol.audit_records");

    public static IEnumerable<string> Unsigned(IEnumerable<Checkpoint> checkpoints, IReadOnlyList<PublicKey> keys) =>
        checkpoints
            .Where(checkpoint => !checkpoint.IsSignedBy(keys))
            .Select(checkpoint => $"The checkpoint at {checkpoint.Size} records is not signed by any known key.");

    /// <summary>
    /// The first fault in a range, and the number of records before it. A range starts from the hashes that are stored
    /// before it, so ranges that cover the log check as much as one pass does.
    /// </summary>
    public static async Task<(long Sound, string? Fault)> OfRangeAsync(
        NpgsqlConnection connection,
        LeafRange range,
        IEnumerable<Checkpoint> checkpoints
    )
    {
        if (await FrontierAtAsync(connection, range.First) is not { } tree)
            return (range.First, $"A record before record {range.First} is missing, or has lost its hashes.");

        var bySize = checkpoints.ToLookup(checkpoint => checkpoint.Size);
        await foreach (var row in connection.StreamAsync(Records, StoredRecord.Read, range.First, range.End))
        {
            var index = tree.Size;
            if (AddToTree(row, tree, bySize) is { } fault)
                return (index, fault);
        }

        return (tree.Size, null);
    }

    /// <summary>The log must reach the longest checkpoint, and that must reach all that is always signed.</summary>
    public static async Task<string?> OfEndAsync(NpgsqlConnection connection, IEnumerable<Checkpoint> checkpoints)
    {
        var size = await SizeAsync(connection);
        var longest = checkpoints.Select(checkpoint => checkpoint.Size).DefaultIfEmpty().Max();
        if (longest > size)
        {
            return $"A checkpoint saw {longest} records and the log has fewer: "
                + "its end was cut, or an older backup was restored.";
        }

        static string Tell(NpgsqlDataReader row) =>
            $"No checkpoint covers record {row.GetInt64(0)} ({row.GetString(1)}), though one was signed with it: "
            + "checkpoints were deleted.";
        return (await connection.ListAsync(FirstUnsigned, Tell, longest, AlwaysSigned)).FirstOrDefault();
    }

    private static async Task<MerkleFrontier?> FrontierAtAsync(NpgsqlConnection connection, long size)
    {
        try
        {
            return await AuditLog.FrontierAtAsync(connection, size);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    /// <summary>Gives what is wrong with the row, if anything.</summary>
    private static string? AddToTree(StoredRecord row, MerkleFrontier tree, ILookup<long, Checkpoint> bySize)
    {
        if (row.Row.Index != tree.Size)
            return $"Record {tree.Size} is missing.";

        if (row.Parse() is null)
            return row.NotItsText;

        if (!tree.Add(Merkle.Leaf(row.Text)).AsSpan().SequenceEqual(row.Hashes))
            return row.NotItsHashes;

        return bySize[tree.Size].Any(checkpoint => checkpoint.Root != Convert.ToHexStringLower(tree.Root))
            ? $"The first {tree.Size} records are not those that a checkpoint signed: history was rewritten."
            : null;
    }
}
