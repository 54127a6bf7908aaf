using System.Security.Cryptography;
using System.Text;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>
/// What an approval binds to. It hashes the plan and the result exactly as their audit records spell them, so any
/// verifier can repeat it.
/// </summary>
internal static class Digest
{
    public static string Of(string planId, int iteration, string planText, string resultText)
    {
        var statement = $"patrol-iteration/1\n{planId}\n{iteration}\n{planText}\n{resultText}\n";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(statement)));
    }
}
