using System.Security.Cryptography;
using System.Text;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Core.Log;

internal sealed class SigningKey(string privatePem)
{
    public PublicKey Public { get; } =
        PublicKey.Parse(privatePem)
        ?? throw new BadInputException("keys", "A signing key is damaged. Restore the keys folder from a backup.");

    public string Sign(string statement)
    {
        using var key = ECDsa.Create();
        key.ImportFromPem(privatePem);
        var signature = key.SignData(
            Encoding.UTF8.GetBytes(statement),
            HashAlgorithmName.SHA256,
            DSASignatureFormat.Rfc3279DerSequence
        );
        return Convert.ToBase64String(signature);
    }
}
