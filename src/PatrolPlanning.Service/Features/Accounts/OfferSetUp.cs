using Marten;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>
/// Replies with the secret of a link that makes the first admin, unless there is one. It ends any earlier link.
/// </summary>
public sealed record OfferSetUp() : LedgerCommand(Caller.System)
{
    public string Secret { get; } = AccessToken.NewSecret();
}

public sealed record SetUpState(IReadOnlyList<AccessToken> EarlierLinks, bool HasAdmin);

public static class OfferSetUpHandler
{
    private const string NoAccount = "";

    public static async Task<(SetUpState, EventStamp)> LoadAsync(LedgerTransaction ledger)
    {
        var stamp = await ledger.LockAsync();
        var earlier = await ledger
            .Session.Query<AccessToken>()
            .Where(token => token.AccountId == NoAccount)
            .ToListAsync();
        return (new SetUpState(earlier, await Account.AnyAdminAsync(ledger.Session)), stamp);
    }

    public static Decision Handle(OfferSetUp command, SetUpState state, EventStamp stamp)
    {
        var link = new AccessToken(AccessToken.IdOf(command.Secret), NoAccount, stamp.At, TokenUse.SetUp);
        Decision decision = state.HasAdmin
            ? Refusal.Conflict("There is an admin.")
            : Decision.Reply(command.Secret).Store(link);
        return decision.Delete(state.EarlierLinks);
    }
}
