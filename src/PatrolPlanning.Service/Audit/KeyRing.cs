using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Audit;

/// <summary>An ECDSA public key. Its id is the start of the SHA-256 of its SubjectPublicKeyInfo.</summary>
internal sealed record PublicKey(string Id, string Pem)
{
    /// <summary>Null if the text holds no such key.</summary>
    public static PublicKey? Parse(string pem)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportFromPem(pem);
            return new PublicKey(
                Convert.ToHexStringLower(SHA256.HashData(key.ExportSubjectPublicKeyInfo()))[..32],
                key.ExportSubjectPublicKeyInfoPem() + "\n"
            );
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            return null;
        }
    }

    public bool Signed(string statement, string signature)
    {
        using var key = ECDsa.Create();
        key.ImportFromPem(Pem);
        var bytes = new byte[160];
        return Convert.TryFromBase64String(signature, bytes, out var length)
            && key.VerifyData(
                Encoding.UTF8.GetBytes(statement),
                bytes.AsSpan(0, length),
                HashAlgorithmName.SHA256,
                DSASignatureFormat.Rfc3279DerSequence
            );
    }
}

internal sealed class SigningKey(string privatePem)
{
    public PublicKey Public { get; } =
        PublicKey.Parse(privatePem)
        ?? throw new BadInputException("keys", "A signing key is damaged. Restore the keys folder from a backup.");

    public string Sign(string statement)
    {
        using var key = ECDsa.Create();
        key.ImportFromPem(privatePem);
        return Convert.ToBase64String(
            key.SignData(
                Encoding.UTF8.GetBytes(statement),
                HashAlgorithmName.SHA256,
                DSASignatureFormat.Rfc3279DerSequence
            )
        );
    }
}

/// <summary>One key naming its successor. Both sign, so an auditor who holds either can trust the other.</summary>
internal sealed record Handover
{
    public required string From { get; init; }

    public required string To { get; init; }

    public required string FromSignature { get; init; }

    public required string ToSignature { get; init; }

    public static string Statement(PublicKey from, PublicKey to) => $"patrol-handover/1\n{from.Id}\n{to.Id}\n";
}

/// <summary>The signing keys, as numbered files in a folder that the database cannot reach. The highest number signs.</summary>
internal sealed class KeyRing(string folder)
{
    public bool IsEmpty => !File.Exists(KeyPath(1));

    public SigningKey Current() =>
        All() is [.., var newest]
            ? newest
            : throw new BadInputException(
                folder,
                "There is no signing key here. Give --data the folder that the service uses."
            );

    public List<SigningKey> All() =>
        [
            .. Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(KeyPath)
                .TakeWhile(File.Exists)
                .Select(path => new SigningKey(File.ReadAllText(path))),
        ];

    public List<Handover> Handovers() =>
        [
            .. Enumerable
                .Range(2, Math.Max(0, All().Count - 1))
                .Select(number =>
                    JsonSerializer.Deserialize<Handover>(File.ReadAllText(HandoverPath(number)), AuditJson.Strict)
                )
                .OfType<Handover>(),
        ];

    /// <summary>Makes the next key. The caller holds the ledger's lock; one that lost it while paused replaces no key.</summary>
    public SigningKey Add()
    {
        using var made = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (pem, before) = (made.ExportPkcs8PrivateKeyPem(), All());
        var key = new SigningKey(pem);
        if (before is [.., var old] && !File.Exists(KeyPath(before.Count + 1)))
        {
            var statement = Handover.Statement(old.Public, key.Public);
            var handover = new Handover
            {
                From = old.Public.Pem,
                To = key.Public.Pem,
                FromSignature = old.Sign(statement),
                ToSignature = key.Sign(statement),
            };
            Hosting.PrivateFiles.Write(
                HandoverPath(before.Count + 1),
                JsonSerializer.SerializeToUtf8Bytes(handover, PlanJson.Indented)
            );
        }

        Hosting.PrivateFiles.WriteNew(KeyPath(before.Count + 1), Encoding.ASCII.GetBytes(pem));
        return key;
    }

    private string KeyPath(int number) => Path.Combine(folder, $"audit-key-{number}.pem");

    private string HandoverPath(int number) => Path.Combine(folder, $"audit-handover-{number}.json");
}
