using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Service.Core.Settings;

/// <summary>An OpenID Connect provider, and the role that each of its groups gives.</summary>
public sealed record IdentityProvider(
    string Authority,
    string ClientId,
    string? ClientSecret,
    IReadOnlyList<(Role Role, string Group)> Groups
)
{
    private const string UsualGroupClaim = "groups";
    private const string UsualScopes = "openid profile";

    public string GroupClaim { get; init; } = UsualGroupClaim;

    public string Scopes { get; init; } = UsualScopes;

    public static IdentityProvider? FromEnvironment()
    {
        if (Variables.Text("PATROL_OIDC_AUTHORITY") is not { } authority)
            return null;

        if (!Uri.TryCreate(authority, UriKind.Absolute, out var url) || (url.Scheme != "https" && !url.IsLoopback))
            throw new BadInputException("PATROL_OIDC_AUTHORITY", "Give the provider's https address.");

        var client = Variables.Text("PATROL_OIDC_CLIENT_ID")
            ?? throw new BadInputException(
                "PATROL_OIDC_CLIENT_ID",
                "Give the client id that the provider knows this service by."
            );
        var pairs = (Variables.Text("PATROL_OIDC_GROUPS") ?? "").Split(';', StringSplitOptions.TrimEntries);
        var secret = Variables.Text("PATROL_OIDC_CLIENT_SECRET");
        return new IdentityProvider(authority, client, secret, [.. pairs.Select(RoleAndGroup)])
        {
            GroupClaim = Variables.Text("PATROL_OIDC_GROUP_CLAIM") ?? UsualGroupClaim,
            Scopes = Variables.Text("PATROL_OIDC_SCOPES") ?? UsualScopes,
        };
    }

    private static (Role Role, string Group) RoleAndGroup(string pair)
    {
        var parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts is [var name, var group] && Enum.TryParse<Role>(name, ignoreCase: true, out var role))
            return (role, group);

        throw new BadInputException(
            "PATROL_OIDC_GROUPS",
            "Write role=group pairs, such as planner=Planning;approver=Captains."
        );
    }
}
