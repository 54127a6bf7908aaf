using System.Security.Cryptography;
using System.Text;
using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>
/// Fingerprints, for the log, of what signs an account in. The password's is of its stored hash, whose random salt is
/// not in the log, so no guess can be tried against it. Only the command that sets a credential records it: any other
/// would vouch for whatever it found in the table.
/// </summary>
internal sealed record Credentials(string AccountId, string? Password, string? Subject)
{
    public const string SealedNote = "CredentialsSealed";

    public static Credentials Of(Account account) =>
        new(account.Id, Fingerprint(account, account.PasswordHash), Fingerprint(account, account.Subject));

    public static Credentials PasswordOf(Account account) => Of(account) with { Subject = null };

    /// <summary>Records, as they stand, those of the accounts that an older release left uncovered.</summary>
    public static async Task SealAsync(Ledger ledger)
    {
        await using var transaction = ledger.Begin(Caller.System);
        await transaction.LockAsync();
        var logged = await LoggedAccounts.ReadAsync(transaction.Session.Connection);
        var accounts = await transaction.Session.Query<Account>().ToListAsync();
        var notes = accounts
            .Where(account => !logged.Credentials.ContainsKey(account.Id))
            .Select(account => new AuditNote(SealedNote, new { What = account.Name, Credentials = Of(account) }));
        await transaction.CommitAsync(Decision.Nothing with { Notes = [.. notes] });
    }

    /// <summary>What the later record leaves out stays as it was.</summary>
    public Credentials After(Credentials? earlier) =>
        new(AccountId, Password ?? earlier?.Password, Subject ?? earlier?.Subject);

    private static string Fingerprint(Account account, string? credential)
    {
        if (credential is null)
            return "none";

        var statement = $"patrol-credential/1\n{account.Id}\n{credential}\n";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(statement)));
    }
}
