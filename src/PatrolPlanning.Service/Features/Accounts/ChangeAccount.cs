using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>Sets the roles or address, or disables or enables the account. What is null stays as it is.</summary>
public sealed record ChangeAccount(
    Caller Caller,
    string Name,
    IReadOnlyList<Role>? Roles = null,
    bool? Disabled = null,
    string? Email = null
) : AccountCommand(Caller, Name)
{
    public IReadOnlyList<Role>? Roles { get; } = Roles is null ? null : AtLeastOne(Roles);

    /// <summary>An empty one takes the address away.</summary>
    public string? Email { get; } = Email is null ? null : MailAddresses.IfGiven(Email) ?? "";
}

public static class ChangeAccountHandler
{
    public static Task<(AccountState?, EventStamp)> LoadAsync(ChangeAccount command, LedgerTransaction ledger) =>
        command.LoadAccountAsync(ledger);

    public static Decision Handle(ChangeAccount command, AccountState? state)
    {
        if (state?.Account is not { } before)
            return AccountCommand.NoSuchAccount;

        var after = before.With(command.Roles ?? before.Roles) with { Disabled = command.Disabled ?? before.Disabled };
        if (command.Caller.Id == before.Id && (after.Disabled || !after.Roles.Contains(Role.Admin)))
            return Refusal.Conflict("You cannot disable yourself or drop your own admin role. Ask another admin.");

        if (command.Email is { } email)
            after = after with { Email = email.Length > 0 ? email : null };

        var changed = state with { Account = command.Disabled == true ? after.WithSessionsEnded() : after };
        if (after.Disabled == before.Disabled)
            return changed.Save(WhatIsSet(command));

        // Enabling ends them too: an account that release 1.0 disabled still has its tokens and links.
        return changed.SaveWithout(state.Tokens, after.Disabled ? "disabled" : "enabled");
    }

    private static string WhatIsSet(ChangeAccount command) =>
        command switch
        {
            { Email: null } => "roles set",
            { Roles: not null } => "roles and mail address set",
            { Email: "" } => "mail address removed",
            _ => "mail address set",
        };
}
