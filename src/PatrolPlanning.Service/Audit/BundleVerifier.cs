using System.Text.Json;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Service.Audit;

/// <summary>Checks a bundle offline. Trust starts only from the key and the checkpoint that the auditor brings.</summary>
internal static class BundleVerifier
{
    /// <summary>The first thing wrong, or null if all holds.</summary>
    public static string? Verify(Bundle bundle, PublicKey key, Checkpoint? since)
    {
        var (signers, checkpoint) = (Follow(bundle.Handovers, [key], forward: true), bundle.Checkpoint);
        if (!checkpoint.IsSignedBy(signers))
            return "The bundle's checkpoint is not signed by your key, or by one that your key handed over to.";
        if (
            !signers.Exists(signer =>
                signer.Id == checkpoint.KeyId
                && signer.Signed(Bundle.CountStatement(bundle.Plan, bundle.Count, checkpoint), bundle.CountSignature)
            )
        )
            return "The bundle's count of records is not the one that was signed.";
        if (CheckRecords(bundle) is { } fault)
            return fault;
        if (since is null)
            return null;

        // A key that was retired may vouch for the past, and never for a new bundle.
        if (!since.IsSignedBy(Follow(bundle.Handovers, signers, forward: false)))
            return "Your earlier checkpoint is not signed by this log's keys.";
        if (since.Size > checkpoint.Size)
            return $"Your checkpoint saw {since.Size} records and the bundle's only {checkpoint.Size}: the log was cut or restored from an older backup, or the bundle is older than your checkpoint.";
        var proof =
            since.Size == checkpoint.Size || since.Size == 0
                ? []
                : bundle.Consistency.FirstOrDefault(candidate => candidate.From == since.Size)?.Proof;
        if (proof is null)
            return $"The bundle has no proof from your checkpoint. Export it again with --since {since.Size} (?since={since.Size} in the API).";
        return Merkle.Extends(
            Hash(checkpoint.Root),
            checkpoint.Size,
            Hash(since.Root),
            since.Size,
            [.. proof.Select(Hash)]
        )
            ? null
            : $"The first {since.Size} records are not those that your checkpoint saw: history was rewritten.";
    }

    /// <summary>All that can be checked with no key: each record is in the checkpoint's tree, in order, and none is missing.</summary>
    public static string? CheckRecords(Bundle bundle)
    {
        var (root, last, version) = (Hash(bundle.Checkpoint.Root), -1L, 0L);
        foreach (var (position, bundled) in bundle.Records.Index())
        {
            var name = $"Record {position + 1} (log index {bundled.Index})";
            if (
                !Merkle.Includes(
                    root,
                    bundle.Checkpoint.Size,
                    bundled.Index,
                    Merkle.Leaf(bundled.Text),
                    [.. bundled.Proof.Select(Hash)]
                )
            )
                return $"{name} is not what the log holds: it was edited.";
            if (Parsed(bundled.Text) is not { } record || record.Index != bundled.Index || record.Plan != bundle.Plan)
                return $"{name} is not a record of plan {Spelling.Quote(bundle.Plan)}.";
            if (bundled.Index <= last)
                return $"{name} is out of order or repeated.";
            if (record.Stream == bundle.Plan && record.Version != ++version)
                return $"{name} is the plan's event {record.Version}, and event {version} should come first: it was dropped or moved.";
            last = bundled.Index;
        }

        return bundle.Records.Count == bundle.Count && bundle.Count > 0
            ? null
            : $"The bundle has {bundle.Records.Count} records, and {bundle.Count} were signed for: some were dropped.";
    }

    public static AuditRecord? Parsed(string text)
    {
        try
        {
            return AuditRecord.Parse(text);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static List<PublicKey> Follow(IReadOnlyList<Handover> handovers, List<PublicKey> known, bool forward)
    {
        List<PublicKey> trusted = [.. known];
        foreach (var handover in forward ? handovers : handovers.Reverse())
        {
            if (
                PublicKey.Parse(handover.From) is not { } from
                || PublicKey.Parse(handover.To) is not { } to
                || !trusted.Contains(forward ? from : to)
            )
                continue;
            if (
                from.Signed(Handover.Statement(from, to), handover.FromSignature)
                && to.Signed(Handover.Statement(from, to), handover.ToSignature)
            )
                trusted.Add(forward ? to : from);
        }

        return trusted;
    }

    /// <summary>Text that is no hash gives one that matches nothing.</summary>
    private static byte[] Hash(string? hex) =>
        hex is { Length: 64 } && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : [];
}
