using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using Marten;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Accounts;

/// <summary>No role includes another. Any account may read plans, which is all that a manager needs.</summary>
[JsonConverter(typeof(CamelCaseEnum<Role>))]
internal enum Role
{
    Planner,
    Approver,
    Auditor,
    Admin,
    Manager,
}

/// <summary>A person or a program. Accounts are disabled and never deleted or renamed, so a name in the log means one account for ever.</summary>
internal sealed record Account(string Id, string Name, IReadOnlyList<Role> Roles)
{
    public bool Disabled { get; init; }

    public string? PasswordHash { get; init; }

    public int FailedSignIns { get; init; }

    public DateTimeOffset? LockedUntil { get; init; }

    /// <summary>The OpenID Connect issuer and subject, for an account that signs in there.</summary>
    public string? Subject { get; init; }

    /// <summary>Browser sessions carry this number, and end when it moves on.</summary>
    public int Sessions { get; init; }

    /// <summary>For an account's own name, as a caller has it. A typed name needs <see cref="FindAsync"/>.</summary>
    public static string IdOf(string name) => name.Trim().ToLowerInvariant();

    /// <summary>The account of that name, however its letters are cased or composed.</summary>
    public static async Task<Account?> FindAsync(IQuerySession session, string name)
    {
        var ids = await session.Query<Account>().Select(account => account.Id).ToListAsync();
        return UnicodeNames.Find(name, ids) is { } id ? await session.LoadAsync<Account>(id) : null;
    }
}

/// <summary>A bearer token or a one-time link, kept only as its SHA-256. It has 256 random bits, so a fast hash is enough.</summary>
internal sealed record AccessToken(string Id, string AccountId, DateTimeOffset CreatedAt, TokenUse Use = TokenUse.Api)
{
    /// <summary>Names the token in lists and when it is revoked.</summary>
    public string Handle => Id[..12];

    public static string NewSecret() => "patrol_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string IdOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}

[JsonConverter(typeof(CamelCaseEnum<TokenUse>))]
internal enum TokenUse
{
    Api,

    /// <summary>Makes the first admin.</summary>
    SetUp,

    /// <summary>Lets a person choose their own password.</summary>
    Invitation,

    /// <summary>Signs a demo account in, from this machine only.</summary>
    Demo,
}

internal sealed record TokenView(string Id, DateTimeOffset CreatedAt);

/// <summary>An account without its secrets.</summary>
internal sealed record AccountView(
    string Name,
    IReadOnlyList<Role> Roles,
    bool Disabled,
    IReadOnlyList<TokenView> Tokens
)
{
    public static AccountView Of(Account account, IEnumerable<AccessToken> tokens) =>
        new(
            account.Name,
            account.Roles,
            account.Disabled,
            [
                .. tokens
                    .Where(token => token.Use == TokenUse.Api)
                    .OrderBy(token => token.CreatedAt)
                    .Select(token => new TokenView(token.Handle, token.CreatedAt)),
            ]
        );
}
