using System.Data;
using System.Text.Json;
using Npgsql;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>A row of the log as it is stored, which nothing has vouched for yet.</summary>
internal sealed record StoredRecord(StoredRecord.Labels Row, string Text, byte[] Hashes)
{
    public const string Columns = "r.index, r.stream, r.version, r.type, r.time, r.actor, r.plan, r.text, r.hashes";

    public string NotItsText => $"Record {Row.Index} does not match its own text: it was edited, inserted or moved.";

    public string NotItsHashes => $"Record {Row.Index} does not match its hashes: it was edited.";

    public bool HasItsLeaf => Hashes.AsSpan().StartsWith(Merkle.Leaf(Text));

    public static StoredRecord Read(NpgsqlDataReader row)
    {
        var labels = new Labels(
            (long)row["index"],
            row["stream"] as string,
            row["version"] as long?,
            (string)row["type"],
            row.GetFieldValue<DateTimeOffset>("time"),
            (string)row["actor"],
            row["plan"] as string
        );
        return new StoredRecord(labels, (string)row["text"], (byte[])row["hashes"]);
    }

    /// <summary>Null unless the text is a record, and says what the other columns say.</summary>
    public AuditRecord? Parse() => AuditRecord.TryParse(Text) is { } record && Row == LabelsOf(record) ? record : null;

    /// <summary>For listing. A text that is no record is given whole, as the payload.</summary>
    public AuditRecord AsFarAsReadable() =>
        AuditRecord.TryParse(Text)
        ?? new(
            Row.Index,
            Row.Stream,
            Row.Version,
            Row.Type,
            Row.Time,
            Row.Actor,
            Row.Plan,
            JsonSerializer.SerializeToElement(Text)
        );

    private static Labels LabelsOf(AuditRecord record) =>
        new(record.Index, record.Stream, record.Version, record.Type, record.Time, record.Actor, record.Plan);

    internal sealed record Labels(
        long Index,
        string? Stream,
        long? Version,
        string Type,
        DateTimeOffset Time,
        string Actor,
        string? Plan
    );
}
