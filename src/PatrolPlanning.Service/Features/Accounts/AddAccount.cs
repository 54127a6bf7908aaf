using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Features.Accounts;

public sealed record AddAccount(
    Caller Caller,
    string Name,
    IReadOnlyList<Role> Roles,
    TokenUse Use = TokenUse.Api,
    string? Email = null
) : AccountCommand(Caller, Name)
{
    public Account Account { get; } =
        Account.Named(Name, AtLeastOne(Roles)) with
        {
            Email = MailAddresses.IfGiven(Email),
        };

    public string Secret { get; } = AccessToken.NewSecret();
}

public static class AddAccountHandler
{
    public static Task<(AccountState?, EventStamp)> LoadAsync(AddAccount command, LedgerTransaction ledger) =>
        command.LoadAccountAsync(ledger);

    public static Decision Handle(AddAccount command, AccountState? existing, EventStamp stamp)
    {
        if (existing is not null)
        {
            return Refusal.Conflict(
                $"There is already an account named {command.Account.Name}. "
                    + "Choose another name, or issue it a new token."
            );
        }

        return AccountState.New(command.Account).SaveWithToken(command.Secret, command.Use, stamp, "added");
    }
}
