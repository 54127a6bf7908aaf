using Marten;
using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Service.Features.Accounts;

internal sealed record TokenView(string Id, DateTimeOffset CreatedAt);

/// <summary>An account without its secrets.</summary>
internal sealed record AccountView(
    string Name,
    IReadOnlyList<Role> Roles,
    bool Disabled,
    IReadOnlyList<TokenView> Tokens
)
{
    public string? Email { get; init; }

    public static AccountView Of(Account account, IEnumerable<AccessToken> tokens)
    {
        var listed = tokens
            .Where(token => token.Use == TokenUse.Api)
            .OrderBy(token => token.CreatedAt)
            .Select(token => new TokenView(token.Handle, token.CreatedAt));
        return new AccountView(account.Name, account.Roles, account.Disabled, [.. listed]) { Email = account.Email };
    }

    public static async Task<List<AccountView>> AllAsync(IQuerySession session)
    {
        var tokens = (await session.Query<AccessToken>().ToListAsync()).ToLookup(token => token.AccountId);
        var accounts = await session.Query<Account>().OrderBy(account => account.Id).ToListAsync();
        return [.. accounts.Select(account => Of(account, tokens[account.Id]))];
    }
}
