using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>Ends all of the account's browser sessions, so that a copied cookie ends too.</summary>
public sealed record SignOut(Caller Caller) : LedgerCommand(Caller);

public static class SignOutHandler
{
    public static async Task<Account?> LoadAsync(SignOut command, LedgerTransaction ledger)
    {
        await ledger.LockAsync();
        return await ledger.Session.LoadAsync<Account>(command.Caller.Id);
    }

    public static Decision Handle(SignOut command, Account? account)
    {
        var noted = Decision.Reply(command.Caller.Name).Note(new AuditNote(SignIns.SignedOutNote, new { }));
        return account is null ? noted : noted.Store(account.WithSessionsEnded());
    }
}
