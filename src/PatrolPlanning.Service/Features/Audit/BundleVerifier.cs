using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>
/// Checks a bundle offline. Trust starts only from the key and the checkpoint that the auditor brings.
/// </summary>
internal static class BundleVerifier
{
    /// <summary>The first thing wrong, or null if all holds.</summary>
    public static string? Verify(Bundle bundle, PublicKey key, Checkpoint? since)
    {
        var handovers = bundle
            .Handovers.Select(handover => handover.Verified())
            .OfType<(PublicKey From, PublicKey To)>()
            .ToList();
        var signers = Follow([key], handovers);
        var checkpoint = bundle.Checkpoint;
        if (!checkpoint.IsSignedBy(signers))
            return "The bundle's checkpoint is not signed by your key, or by one that your key handed over to.";

        var count = Bundle.CountStatement(bundle.Plan, bundle.Count, checkpoint);
        if (!signers.Exists(signer => signer.Id == checkpoint.KeyId && signer.Signed(count, bundle.CountSignature)))
            return "The bundle's count of records is not the one that was signed.";

        if (CheckRecords(bundle) is { } fault)
            return fault;

        if (since is null)
            return null;

        // A key that was retired may vouch for the past, and never for a new bundle.
        var backwards = Enumerable.Reverse(handovers).Select(handover => (handover.To, handover.From));
        return since.IsSignedBy(Follow(signers, backwards))
            ? CheckGrowth(bundle, since)
            : "Your earlier checkpoint is not signed by this log's keys.";
    }

    /// <summary>
    /// All that can be checked with no key: each record is in the checkpoint's tree, in order, and none is missing.
    /// </summary>
    public static string? CheckRecords(Bundle bundle)
    {
        var root = Hash(bundle.Checkpoint.Root);
        var lastIndex = -1L;
        var nextVersion = 1L;
        foreach (var (position, bundled) in bundle.Records.Index())
        {
            var name = $"Record {position + 1} (log index {bundled.Index})";
            byte[][] proof = [.. bundled.Proof.Select(Hash)];
            if (!Merkle.Includes(root, bundle.Checkpoint.Size, bundled.Index, Merkle.Leaf(bundled.Text), proof))
                return $"{name} is not what the log holds: it was edited.";

            var record = AuditRecord.TryParse(bundled.Text);
            if (record is null || record.Index != bundled.Index || record.Plan != bundle.Plan)
                return $"{name} is not a record of plan {Spelling.Quote(bundle.Plan)}.";

            if (bundled.Index <= lastIndex)
                return $"{name} is out of order or repeated.";

            lastIndex = bundled.Index;
            if ((record.Stream is null) != (record.Version is null))
                return $"{name} has a stream or a version without the other.";

            if (record.Stream != bundle.Plan)
                continue;

            if (record.Version != nextVersion)
            {
                return $"{name} is the plan's event {record.Version}, and event {nextVersion} should come first: "
                    + "it was dropped or moved.";
            }

            nextVersion++;
        }

        if (bundle.Records.Count != bundle.Count)
        {
            return $"The bundle has {bundle.Records.Count} records, and {bundle.Count} were signed for: "
                + "some were dropped.";
        }

        return nextVersion > 1 ? null : "The bundle has none of the plan's events: they were dropped.";
    }

    private static string? CheckGrowth(Bundle bundle, Checkpoint since)
    {
        var now = bundle.Checkpoint;
        if (since.Size > now.Size)
        {
            return $"Your checkpoint saw {since.Size} records and the bundle's only {now.Size}: "
                + "the log was cut or restored from an older backup, or the bundle is older than your checkpoint.";
        }

        var needsProof = since.Size != now.Size && since.Size != 0;
        var proof = needsProof ? bundle.Consistency.FirstOrDefault(each => each.From == since.Size)?.Proof : [];
        if (proof is null)
        {
            return "The bundle has no proof from your checkpoint. "
                + $"Export it again with --since {since.Size} (?since={since.Size} in the API).";
        }

        return Merkle.Extends(Hash(now.Root), now.Size, Hash(since.Root), since.Size, [.. proof.Select(Hash)])
            ? null
            : $"The first {since.Size} records are not those that your checkpoint saw: history was rewritten.";
    }

    /// <summary>The known keys, and each that a trusted one vouches for.</summary>
    private static List<PublicKey> Follow(
        List<PublicKey> known,
        IEnumerable<(PublicKey Voucher, PublicKey Vouched)> steps
    )
    {
        List<PublicKey> trusted = [.. known];
        foreach (var (voucher, vouched) in steps)
        {
            if (trusted.Contains(voucher))
                trusted.Add(vouched);
        }

        return trusted;
    }

    /// <summary>Text that is no hash gives one that matches nothing.</summary>
    private static byte[] Hash(string? hex) =>
        hex is { Length: 2 * Merkle.HashBytes } && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : [];
}
