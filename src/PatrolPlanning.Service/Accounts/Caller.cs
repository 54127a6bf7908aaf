using System.Security.Claims;

namespace PatrolPlanning.Service.Accounts;

/// <summary>An Idempotency-Key, and the hash of the request that came with it.</summary>
internal sealed record Repeatable(string Key, string Hash);

/// <summary>Who is acting. It comes from the signed-in identity, never from a request's body.</summary>
internal sealed record Caller(string Name, IReadOnlyList<Role> Roles, Repeatable? Repeatable = null)
{
    public static Caller System { get; } = new("system", []);

    /// <summary>Whoever runs a command on the server itself. No account's name can hold a colon.</summary>
    public static Caller Console => new("console:" + Environment.UserName, [Role.Admin, Role.Auditor]);

    public static Caller Of(ClaimsPrincipal user) =>
        new(user.Identity?.Name ?? "", [.. Enum.GetValues<Role>().Where(role => user.IsInRole(role.ToString()))]);

    public static ValueTask<Caller?> BindAsync(HttpContext context) => ValueTask.FromResult<Caller?>(Of(context.User));

    public static ClaimsPrincipal Principal(Account account, string scheme) =>
        new(
            new ClaimsIdentity(
                [
                    new Claim(ClaimTypes.Name, account.Name),
                    new Claim(nameof(Account.Sessions), $"{account.Sessions}"),
                    .. account.Roles.Select(role => new Claim(ClaimTypes.Role, role.ToString())),
                ],
                scheme
            )
        );

    public bool Has(Role role) => Roles.Contains(role);
}
