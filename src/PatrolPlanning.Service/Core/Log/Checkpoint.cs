using System.Globalization;
using Npgsql;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>A signed statement that at this time the log had this many records and this root.</summary>
internal sealed record Checkpoint
{
    private const string NewestFirst =
        "select size, root, time, key_id, signature from patrol.audit_checkpoints order by size desc, time desc limit $1";

    private const string EndingIn = """
        select size, root, time, key_id, signature from patrol.audit_checkpoints
        where size > $1 and size <= $2 order by size, time
        """;

    public required long Size { get; init; }

    public required string Root { get; init; }

    public required string Time { get; init; }

    public required string KeyId { get; init; }

    public required string Signature { get; init; }

    private string Statement => $"patrol-checkpoint/1\n{Size}\n{Root}\n{Time}\n";

    public static Checkpoint Signed(long size, byte[] root, DateTimeOffset time, SigningKey key)
    {
        var unsigned = new Checkpoint
        {
            Size = size,
            Root = Convert.ToHexStringLower(root),
            Time = time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture),
            KeyId = key.Public.Id,
            Signature = "",
        };
        return unsigned with { Signature = key.Sign(unsigned.Statement) };
    }

    /// <summary>The newest first.</summary>
    public static ValueTask<List<Checkpoint>> StoredAsync(NpgsqlConnection connection, int most) =>
        connection.ListAsync(NewestFirst, Read, most);

    /// <summary>Those whose last record is in the range.</summary>
    public static ValueTask<List<Checkpoint>> EndingInAsync(NpgsqlConnection connection, LeafRange range) =>
        connection.ListAsync(EndingIn, Read, range.First, range.End);

    public bool IsSignedBy(IEnumerable<PublicKey> keys) =>
        keys.Any(key => key.Id == KeyId && key.Signed(Statement, Signature));

    private static Checkpoint Read(NpgsqlDataReader row) =>
        new()
        {
            Size = row.GetInt64(0),
            Root = row.GetString(1),
            Time = row.GetString(2),
            KeyId = row.GetString(3),
            Signature = row.GetString(4),
        };
}
