using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>Revokes one token, or all of the account's if none is named.</summary>
public sealed record RevokeTokens(Caller Caller, string Name, string? TokenId = null) : AccountCommand(Caller, Name);

public static class RevokeTokensHandler
{
    public static Task<(AccountState?, EventStamp)> LoadAsync(RevokeTokens command, LedgerTransaction ledger) =>
        command.LoadAccountAsync(ledger);

    public static Decision Handle(RevokeTokens command, AccountState? state)
    {
        if (state is null)
            return AccountCommand.NoSuchAccount;

        var revoked = state.Tokens.Where(token => command.TokenId is null || token.Handle == command.TokenId).ToList();
        if (command.TokenId is not null && revoked.Count == 0)
            return Refusal.NotFound("such token");

        return state.SaveWithout(revoked, "token revoked");
    }
}
