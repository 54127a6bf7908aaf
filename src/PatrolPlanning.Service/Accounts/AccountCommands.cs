using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Accounts;

internal sealed record IssuedToken(string Name, string Token, string TokenId, IReadOnlyList<Role> Roles);

/// <summary>Changes to accounts. Each is an audit record of the account as it then stands. No answer here is remembered, since some hold a secret.</summary>
internal sealed class AccountCommands(Ledger ledger)
{
    public const string Changed = "AccountChanged";
    private const int LongestName = 100;

    public static async Task<List<AccountView>> ListAsync(IQuerySession session)
    {
        var tokens = (await session.Query<AccessToken>().ToListAsync()).ToLookup(token => token.AccountId);
        return
        [
            .. (await session.Query<Account>().OrderBy(account => account.Id).ToListAsync()).Select(account =>
                AccountView.Of(account, tokens[account.Id])
            ),
        ];
    }

    /// <summary>Stores the account and records it. <paramref name="change"/> gives its tokens as they will be.</summary>
    public static async Task<AccountView> SaveAsync(
        Writing writing,
        Account account,
        string what,
        Func<IEnumerable<AccessToken>, IEnumerable<AccessToken>>? change = null
    )
    {
        var tokens = await writing
            .Session.Query<AccessToken>()
            .Where(token => token.AccountId == account.Id)
            .ToListAsync();
        var view = AccountView.Of(account, change?.Invoke(tokens) ?? tokens);
        writing.Session.Store(account);
        writing.Note(Changed, new { What = $"{what}: {account.Name}", Account = view });
        return view;
    }

    public static Account New(string name, IEnumerable<Role> roles)
    {
        var composed = UnicodeNames.Composed(name.Trim());

        // A few letters compose to a letter and a mark, and are allowed as they were typed.
        var allowed = IsAllowed(composed) || IsAllowed(name.Trim());
        return allowed && Account.IdOf(composed) != Caller.System.Name
            ? new Account(Account.IdOf(composed), composed, [.. roles.Distinct().Order()])
            : throw new BadInputException(
                "name",
                "Use up to 100 letters, digits, spaces and . - _ @ + ', starting with a letter or digit. The name \"system\" is taken."
            );
    }

    public Task<Answer> AddAsync(Caller caller, string name, IReadOnlyList<Role> roles, TokenUse use = TokenUse.Api) =>
        ledger.WriteAsync(caller with { Repeatable = null }, async writing =>
        {
            var account = New(name, Some(roles));
            return await Account.FindAsync(writing.Session, name) is null
                ? await IssueAsync(writing, account, use, "added") with
                {
                    Status = StatusCodes.Status201Created,
                }
                : Answer.Conflict(
                    $"There is already an account named {account.Name}. Choose another name, or issue it a new token."
                );
        });

    public Task<Answer> IssueAsync(Caller caller, string name, TokenUse use = TokenUse.Api) =>
        ChangeAsync(caller, name, (writing, account) =>
            IssueAsync(writing, account, use, use == TokenUse.Api ? "token issued" : "link issued")
        );

    /// <summary>Revokes one token, or all of the account's if none is named.</summary>
    public Task<Answer> RevokeAsync(Caller caller, string name, string? handle) =>
        ChangeAsync(caller, name, async (writing, account) =>
        {
            var revoked = (
                await writing.Session.Query<AccessToken>().Where(token => token.AccountId == account.Id).ToListAsync()
            )
                .Where(token => handle is null || token.Handle == handle)
                .ToList();
            if (handle is not null && revoked.Count == 0)
                return Answer.NotFound("such token");
            revoked.ForEach(writing.Session.Delete);
            return Answer.Ok(await SaveAsync(writing, account, "token revoked", tokens => tokens.Except(revoked)));
        });

    public Task<Answer> UpdateAsync(Caller caller, string name, IReadOnlyList<Role>? roles, bool? disabled) =>
        ChangeAsync(caller, name, async (writing, account) =>
        {
            var changed = account with
            {
                Roles = [.. (roles is null ? account.Roles : Some(roles)).Distinct().Order()],
                Disabled = disabled ?? account.Disabled,
                Sessions = account.Sessions + (disabled == true ? 1 : 0),
            };
            var isOwn = Account.IdOf(caller.Name) == account.Id;
            if (isOwn && (changed.Disabled || !changed.Roles.Contains(Role.Admin)))
                return Answer.Conflict("You cannot disable yourself or drop your own admin role. Ask another admin.");
            if (changed.Disabled == account.Disabled)
                return Answer.Ok(await SaveAsync(writing, changed, "roles set"));

            // Enabling ends them too: an account that release 1.0 disabled still has its tokens and links.
            writing.Session.DeleteWhere<AccessToken>(token => token.AccountId == account.Id);
            return Answer.Ok(await SaveAsync(writing, changed, changed.Disabled ? "disabled" : "enabled", _ => []));
        });

    private static bool IsAllowed(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsLetterOrDigit(name[0])
        && name.All(c => char.IsLetterOrDigit(c) || ".-_@+' ".Contains(c));

    private static IReadOnlyList<Role> Some(IReadOnlyList<Role> roles) =>
        roles.Count > 0 ? roles : throw new BadInputException("roles", "Give at least one role. A manager only reads.");

    private static async Task<Answer> IssueAsync(Writing writing, Account account, TokenUse use, string what)
    {
        var secret = AccessToken.NewSecret();
        var token = new AccessToken(AccessToken.IdOf(secret), account.Id, writing.Now, use);
        writing.Session.Insert(token);
        await SaveAsync(writing, account, what, tokens => tokens.Append(token));
        return Answer.Ok(new IssuedToken(account.Name, secret, token.Handle, account.Roles));
    }

    private Task<Answer> ChangeAsync(Caller caller, string name, Func<Writing, Account, Task<Answer>> change) =>
        ledger.WriteAsync(caller with { Repeatable = null }, async writing =>
            await Account.FindAsync(writing.Session, name) is { } account
                ? await change(writing, account)
                : Answer.Refuse(StatusCodes.Status404NotFound, "There is no account of that name. Check its spelling.")
        );
}
