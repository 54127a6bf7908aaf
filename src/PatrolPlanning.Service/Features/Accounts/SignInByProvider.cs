using Marten;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>
/// The provider's subject is the identity, and its groups set the roles at each sign-in. A name never takes over
/// another's account.
/// </summary>
public sealed record SignInByProvider(Caller Caller, Account Claimed) : LedgerCommand(Caller)
{
    /// <summary>An address that the provider has verified. Without one, the account keeps what it has.</summary>
    public string? Email { get; init; }

    public static async Task<SignInByProvider> OfAsync(
        IQuerySession session,
        string subject,
        string name,
        IEnumerable<Role> roles
    )
    {
        StorableText.Require(subject, "sub");
        var account = await session.Query<Account>().FirstOrDefaultAsync(known => known.Subject == subject)
            ?? await Account.FindAsync(session, name)
            ?? Account.Named(name);
        return new SignInByProvider(SignIns.As(account), account.With(roles) with { Subject = subject });
    }
}

public static class SignInByProviderHandler
{
    public static async Task<AccountState?> LoadAsync(SignInByProvider command, LedgerTransaction ledger)
    {
        await ledger.LockAsync();
        return await AccountState.OfAsync(ledger.Session, await ledger.Session.LoadAsync<Account>(command.Claimed.Id));
    }

    public static Decision Handle(SignInByProvider command, AccountState? stored)
    {
        var claimed = command.Claimed;
        if (stored is not null && stored.Account.Subject != claimed.Subject)
            return TurnAway(Decision.Nothing, "Another account already has your name.");

        var account = stored?.Account.With(claimed.Roles) ?? claimed;
        var hasSameRoles = account.Roles.SequenceEqual(stored?.Account.Roles ?? []);
        var state = stored is null ? AccountState.New(account) : stored with { Account = account };
        var decision = hasSameRoles ? Decision.Nothing : state.Save("roles set by the provider");
        if (account.Disabled)
            return TurnAway(decision, "Your account is disabled.");

        if (account.Roles.Count == 0)
            return TurnAway(decision, "None of your groups has a role here.");

        if (command.Email is { } email && email != account.Email)
        {
            account = account with { Email = email };
            var what = hasSameRoles ? "mail address" : "roles and mail address";
            decision = (state with { Account = account }).Save($"{what} set by the provider");
        }

        return decision.Admit(account, "by OpenID Connect");
    }

    private static Decision TurnAway(Decision decision, string why) =>
        decision.TurnAway(Refusal.Forbidden(why + " Ask an admin."), why);
}
