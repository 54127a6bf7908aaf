using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

/// <summary>One plan's records, with the proofs that tie them to a signed checkpoint. docs/audit.md gives the format.</summary>
internal sealed record Bundle
{
    public const string CurrentFormat = "patrol-bundle/1";
    public const int MostBytes = 256 * 1024 * 1024;

    /// <summary>Proofs from this many of the newest checkpoints come unasked, so that most auditors need not name theirs.</summary>
    private const int RecentCheckpoints = 256;

    public required string Format { get; init; }

    public required string Plan { get; init; }

    public required Checkpoint Checkpoint { get; init; }

    /// <summary>How many records the plan had at the checkpoint, so that none can be left out.</summary>
    public required int Count { get; init; }

    public required string CountSignature { get; init; }

    public required IReadOnlyList<Handover> Handovers { get; init; }

    public required IReadOnlyList<ConsistencyProof> Consistency { get; init; }

    public required IReadOnlyList<BundledRecord> Records { get; init; }

    public static string CountStatement(string plan, int count, Checkpoint checkpoint) =>
        $"patrol-plan/1\n{plan}\n{count}\n{checkpoint.Size}\n{checkpoint.Root}\n";

    /// <summary>The export is itself recorded, and is the bundle's last record.</summary>
    public static async Task<Answer> ExportAsync(Ledger ledger, Caller caller, string planId, long? since)
    {
        var answer = await ledger.WriteAsync(caller with { Repeatable = null }, async writing =>
        {
            if (await writing.Session.LoadAsync<PlanListing>(planId) is null)
                return Answer.NotFound("such plan");
            writing.Note("Exported", new { What = "audit bundle" }, planId);
            return Answer.Ok(writing.SignCheckpoint());
        });
        if (answer.Body is not Checkpoint checkpoint)
            return answer;

        await using var connection = await ledger.Store.ConnectAsync();
        var size = checkpoint.Size;
        var records = await connection.ListAsync(
            "select index, text from patrol.audit_records where plan = $1 and index < $2 order by index",
            row => (Index: row.GetInt64(0), Text: row.GetString(1)),
            planId,
            size
        );
        long[] earlier =
        [
            .. (await Checkpoint.StoredAsync(connection, RecentCheckpoints))
                .Select(stored => stored.Size)
                .Append(since ?? 0)
                .Where(from => from > 0 && from < size)
                .Distinct()
                .Order(),
        ];
        var hashOf = await AuditLog.HashesAsync(
            connection,
            records
                .SelectMany(record => Merkle.InclusionPath(record.Index, size))
                .Concat(earlier.SelectMany(from => Merkle.ConsistencyPath(from, size)))
        );
        string[] Proof(List<LeafRange> path) => [.. path.Select(range => Convert.ToHexStringLower(hashOf(range)))];
        return Answer.Ok(
            new Bundle
            {
                Format = CurrentFormat,
                Plan = planId,
                Checkpoint = checkpoint,
                Count = records.Count,
                CountSignature = ledger
                    .Keys.All()
                    .Single(key => key.Public.Id == checkpoint.KeyId)
                    .Sign(CountStatement(planId, records.Count, checkpoint)),
                Handovers = ledger.Keys.Handovers(),
                Consistency =
                [
                    .. earlier.Select(from => new ConsistencyProof
                    {
                        From = from,
                        Proof = Proof(Merkle.ConsistencyPath(from, size)),
                    }),
                ],
                Records =
                [
                    .. records.Select(record => new BundledRecord
                    {
                        Index = record.Index,
                        Text = record.Text,
                        Proof = Proof(Merkle.InclusionPath(record.Index, size)),
                    }),
                ],
            }
        );
    }

    public static Bundle Read(ReadOnlySpan<byte> bytes)
    {
        var bundle = ReadEvidence<Bundle>(bytes, "an audit bundle");
        if (bundle.Format != CurrentFormat)
            throw new BadInputException(
                "format",
                $"{Spelling.Quote(bundle.Format)} is not a format that this program knows. Install the newest release."
            );
        if (
            bundle.Records.Any(record => record is null)
            || bundle.Handovers.Any(handover => handover is null)
            || bundle.Consistency.Any(proof => proof is null)
            || bundle.Handovers.Count > 1000
        )
            throw new BadInputException(
                "",
                "This is not an audit bundle: a list in it holds null or is too long. Export it again."
            );
        return bundle;
    }

    public static T ReadEvidence<T>(ReadOnlySpan<byte> bytes, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(TextEncodings.Decode(bytes), AuditJson.Strict)
                ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"line {error.LineNumber + 1}",
                $"This is not {what}: something is missing or malformed at {Spelling.Quote(error.Path ?? "$")}. Download it again, and do not edit it."
            );
        }
    }
}

internal sealed record BundledRecord
{
    public required long Index { get; init; }

    /// <summary>Exactly the text that was hashed.</summary>
    public required string Text { get; init; }

    public required IReadOnlyList<string> Proof { get; init; }
}

internal sealed record ConsistencyProof
{
    /// <summary>The size of the earlier checkpoint.</summary>
    public required long From { get; init; }

    public required IReadOnlyList<string> Proof { get; init; }
}
