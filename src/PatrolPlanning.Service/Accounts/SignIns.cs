using Marten;
using Microsoft.AspNetCore.Identity;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Accounts;

/// <summary>The ways into the pages. Each gives the account, or a refusal, and is an audit record.</summary>
internal sealed class SignIns(Ledger ledger, TimeProvider clock)
{
    public const int ShortestPassword = 12;
    private const int MostFailures = 5;
    private static readonly TimeSpan Lockout = TimeSpan.FromMinutes(15);
    private static readonly PasswordHasher<Account> Hasher = new();
    private static readonly Account Nobody = new("", "unknown", []);
    private static readonly Lazy<string> NobodysHash = new(() => Hasher.HashPassword(Nobody, AccessToken.NewSecret()));

    /// <summary>An unknown name takes as long and gets the same answer as a wrong password. It is not recorded, since it may be a password.</summary>
    public async Task<Answer> ByPasswordAsync(string name, string password)
    {
        await using var session = ledger.Store.QuerySession();
        var seen = await Account.FindAsync(session, name) ?? Nobody;
        var right =
            Hasher.VerifyHashedPassword(seen, seen.PasswordHash ?? NobodysHash.Value, password)
            != PasswordVerificationResult.Failed;
        return await ledger.WriteAsync(new Caller(seen.Name, []), async writing =>
        {
            var account = await writing.Session.LoadAsync<Account>(seen.Id);
            var locked = account?.LockedUntil > writing.Now;
            if (right && !locked && account is { Disabled: false })
                return Admit(writing, account with { FailedSignIns = 0 }, "by password");
            if (account is not null && !locked)
                writing.Session.Store(
                    account.FailedSignIns + 1 < MostFailures
                        ? account with
                        {
                            FailedSignIns = account.FailedSignIns + 1,
                        }
                        : account with
                        {
                            FailedSignIns = 0,
                            LockedUntil = writing.Now + Lockout,
                        }
                );
            writing.Note("SignInRefused", new { What = locked ? "locked out" : "wrong name or password" });
            return Answer.Refuse(
                StatusCodes.Status401Unauthorized,
                $"The name or password is wrong, or the account is locked. {MostFailures} wrong tries lock it for {Lockout.TotalMinutes} minutes."
            );
        });
    }

    /// <summary>The secret of a link that makes the first admin, or null if there is one. Each start replaces the last link.</summary>
    public async Task<string?> SetUpLinkAsync() => (await ledger.WriteAsync(Caller.System, async writing =>
            {
                writing.Session.DeleteWhere<AccessToken>(token => token.AccountId == "");
                if (await HasAdminAsync(writing.Session))
                    return Answer.Conflict("There is an admin.");
                var secret = AccessToken.NewSecret();
                writing.Session.Insert(new AccessToken(AccessToken.IdOf(secret), "", writing.Now, TokenUse.SetUp));
                return Answer.Ok(secret);
            })).Body as string;

    public async Task<AccessToken?> LinkAsync(IQuerySession session, string secret) =>
        await session.LoadAsync<AccessToken>(AccessToken.IdOf(secret)) is { Use: not TokenUse.Api } token
        && clock.GetUtcNow() - token.CreatedAt < TimeSpan.FromDays(token.Use == TokenUse.Invitation ? 7 : 1)
            ? token
            : null;

    /// <summary>Sets a password through an invitation, or makes the first admin. The link then ends, as do the account's other sessions.</summary>
    public async Task<Answer> ByLinkAsync(string secret, string name, string password)
    {
        if (password.Length is < ShortestPassword or > 200)
            throw new BadInputException(
                "Password",
                $"Use {ShortestPassword} to 200 characters. A few unrelated words work well."
            );
        await using var session = ledger.Store.QuerySession();
        var invited = await LinkAsync(session, secret) is { Use: TokenUse.Invitation } link
            ? await session.LoadAsync<Account>(link.AccountId)
            : null;
        var hash = Hasher.HashPassword(Nobody, password);
        return await ledger.WriteAsync(
            new Caller(invited?.Name ?? AccountCommands.New(name, []).Name, []),
            async writing =>
            {
                var token = await LinkAsync(writing.Session, secret);
                var account =
                    token?.Use == TokenUse.Invitation ? await writing.Session.LoadAsync<Account>(token.AccountId)
                    : token?.Use == TokenUse.SetUp && !await HasAdminAsync(writing.Session)
                        ? AccountCommands.New(name, [Role.Admin])
                    : null;
                if (token is null || account is not { Disabled: false })
                    return Answer.Refuse(
                        StatusCodes.Status410Gone,
                        "This link was used or has expired. Ask an admin for a new one."
                    );
                if (token.Use == TokenUse.SetUp && await Account.FindAsync(writing.Session, name) is not null)
                    return Answer.Conflict("That name is taken. Choose another.");
                writing.Session.Delete(token);
                account = account with
                {
                    PasswordHash = hash,
                    FailedSignIns = 0,
                    LockedUntil = null,
                    Sessions = account.Sessions + 1,
                };
                await AccountCommands.SaveAsync(writing, account, "password set");
                return Admit(writing, account, "by link");
            }
        );
    }

    public async Task<Answer> ByDemoLinkAsync(AccessToken token)
    {
        await using var session = ledger.Store.QuerySession();
        if (await session.LoadAsync<Account>(token.AccountId) is not { Disabled: false } account)
            return Answer.Forbidden("This account is disabled.");
        await ledger.NoteAsync(new Caller(account.Name, []), "SignedIn", new { What = "by demo link" });
        return Answer.Ok(account);
    }

    /// <summary>The provider's subject is the identity, and its groups set the roles at each sign-in. A name never takes over another's account.</summary>
    public async Task<Answer> ByProviderAsync(string subject, string name, IReadOnlyList<Role> roles)
    {
        StorableText.Require(subject, "sub");
        await using var session = ledger.Store.QuerySession();
        var seen = await session.Query<Account>().FirstOrDefaultAsync(account => account.Subject == subject)
            ?? await Account.FindAsync(session, name)
            ?? AccountCommands.New(name, []);
        return await ledger.WriteAsync(new Caller(seen.Name, []), async writing =>
        {
            var stored = await writing.Session.LoadAsync<Account>(seen.Id);
            var account = (stored ?? seen) with { Subject = subject, Roles = [.. roles.Distinct().Order()] };
            var taken = stored is not null && stored.Subject != subject;
            if (!taken && !account.Roles.SequenceEqual(stored?.Roles ?? []))
                await AccountCommands.SaveAsync(writing, account, "roles set by the provider");
            if (!taken && roles.Count > 0 && !account.Disabled)
                return Admit(writing, account, "by OpenID Connect");
            var why =
                taken ? "Another account already has your name."
                : account.Disabled ? "Your account is disabled."
                : "None of your groups has a role here.";
            writing.Note("SignInRefused", new { What = why });
            return Answer.Forbidden(why + " Ask an admin.");
        });
    }

    /// <summary>Ends all of the account's browser sessions, so that a copied cookie ends too.</summary>
    public Task SignOutAsync(Caller caller) => ledger.WriteAsync(caller, async writing =>
        {
            if (await writing.Session.LoadAsync<Account>(Account.IdOf(caller.Name)) is { } account)
                writing.Session.Store(account with { Sessions = account.Sessions + 1 });
            writing.Note("SignedOut", new { });
            return Answer.Ok("");
        });

    private static async Task<bool> HasAdminAsync(IQuerySession session) =>
        (await session.Query<Account>().ToListAsync()).Any(account => account.Roles.Contains(Role.Admin));

    private static Answer Admit(Writing writing, Account account, string how)
    {
        writing.Session.Store(account);
        writing.Note("SignedIn", new { What = how });
        return Answer.Ok(account);
    }
}
