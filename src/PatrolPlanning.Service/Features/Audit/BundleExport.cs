using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Exports;

namespace PatrolPlanning.Service.Features.Audit;

internal static class BundleExport
{
    /// <summary>
    /// Proofs from this many of the newest checkpoints come unasked, so most auditors need not name theirs.
    /// </summary>
    private const int RecentCheckpoints = 256;

    private const string IsPlan = "select exists (select from patrol.audit_records where stream = $1 and plan = $1)";

    private const string RecordsOfPlan =
        "select index, text from patrol.audit_records where plan = $1 and index < $2 order by index";

    /// <summary>Replies with the bundle. The export is itself recorded, and is the bundle's last record.</summary>
    public static Task<Outcome> RunAsync(Ledger ledger, Caller caller, string planId, long? since) =>
        RunAsync(
            ledger,
            caller,
            planId,
            since,
            new AuditNote(ExportRoutes.Note, new { What = "audit bundle" }, planId)
        );

    /// <summary>
    /// Replies with a bundle that stays on the server, so it is recorded as a check and not as an export.
    /// </summary>
    public static Task<Outcome> ForVerifyingAsync(Ledger ledger, Caller caller, string planId, long? since) =>
        RunAsync(ledger, caller, planId, since, new AuditNote(RecordWords.VerifyNote, new { }, planId));

    private static async Task<Outcome> RunAsync(
        Ledger ledger,
        Caller caller,
        string planId,
        long? since,
        AuditNote note
    )
    {
        // The log is asked and not a view, since the evidence is most needed when a view was tampered with.
        await using (var connection = await ledger.Store.ConnectAsync())
        {
            if (!await connection.ValueAsync<bool>(IsPlan, planId))
                return Refusal.NotFound("such plan");
        }

        var checkpoint = await Checkpoints.SignAsync(ledger, caller, Decision.Nothing.Note(note));
        return new Outcome(await GatherAsync(ledger, planId, checkpoint, since));
    }

    private static async Task<Bundle> GatherAsync(Ledger ledger, string planId, Checkpoint checkpoint, long? since)
    {
        await using var connection = await ledger.Store.ConnectAsync();
        var size = checkpoint.Size;
        var records = await connection.ListAsync(
            RecordsOfPlan,
            row => (Index: row.GetInt64(0), Text: row.GetString(1)),
            planId,
            size
        );
        var recent = await Checkpoint.StoredAsync(connection, RecentCheckpoints);
        var held = recent.Select(stored => stored.Size).Append(since ?? 0);
        long[] earlier = [.. held.Where(from => from > 0 && from < size).Distinct().Order()];

        var inclusion = records.SelectMany(record => Merkle.InclusionPath(record.Index, size));
        var consistency = earlier.SelectMany(from => Merkle.ConsistencyPath(from, size));
        var hashOf = await AuditLog.HashesAsync(connection, inclusion.Concat(consistency));
        string[] Hex(List<LeafRange> path) => [.. path.Select(range => Convert.ToHexStringLower(hashOf(range)))];
        ConsistencyProof ProofFrom(long from) => new() { From = from, Proof = Hex(Merkle.ConsistencyPath(from, size)) };
        BundledRecord Proved(long index, string text) =>
            new()
            {
                Index = index,
                Text = text,
                Proof = Hex(Merkle.InclusionPath(index, size)),
            };

        var signer = ledger.Keys.All().Single(key => key.Public.Id == checkpoint.KeyId);
        return new Bundle
        {
            Format = Bundle.CurrentFormat,
            Plan = planId,
            Checkpoint = checkpoint,
            Count = records.Count,
            CountSignature = signer.Sign(Bundle.CountStatement(planId, records.Count, checkpoint)),
            Handovers = ledger.Keys.Handovers(),
            Consistency = [.. earlier.Select(ProofFrom)],
            Records = [.. records.Select(record => Proved(record.Index, record.Text))],
        };
    }
}
