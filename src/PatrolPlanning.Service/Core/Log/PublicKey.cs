using System.Security.Cryptography;
using System.Text;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>An ECDSA public key. Its id is the start of the SHA-256 of its SubjectPublicKeyInfo.</summary>
internal sealed record PublicKey(string Id, string Pem)
{
    private const int IdLength = 32;
    private const int LongestSignature = 160;

    /// <summary>Null if the text holds no such key.</summary>
    public static PublicKey? Parse(string pem)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportFromPem(pem);
            var hash = Convert.ToHexStringLower(SHA256.HashData(key.ExportSubjectPublicKeyInfo()));
            return new PublicKey(hash[..IdLength], key.ExportSubjectPublicKeyInfoPem() + "\n");
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            return null;
        }
    }

    public bool Signed(string statement, string signature)
    {
        var bytes = new byte[LongestSignature];
        if (!Convert.TryFromBase64String(signature, bytes, out var length))
            return false;

        using var key = ECDsa.Create();
        key.ImportFromPem(Pem);
        return key.VerifyData(
            Encoding.UTF8.GetBytes(statement),
            bytes.AsSpan(0, length),
            HashAlgorithmName.SHA256,
            DSASignatureFormat.Rfc3279DerSequence
        );
    }
}
