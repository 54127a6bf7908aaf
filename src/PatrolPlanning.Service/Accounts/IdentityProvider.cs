using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Hosting;

namespace PatrolPlanning.Service.Accounts;

/// <summary>An OpenID Connect provider, and the role that each of its groups gives.</summary>
internal sealed record IdentityProvider(
    string Authority,
    string ClientId,
    string? ClientSecret,
    IReadOnlyList<(Role Role, string Group)> Groups,
    string GroupClaim = "groups",
    string Scopes = "openid profile"
)
{
    public const string Scheme = "oidc";

    public static IdentityProvider? FromEnvironment()
    {
        if (ServiceSettings.Variable("PATROL_OIDC_AUTHORITY") is not { } authority)
            return null;
        if (!Uri.TryCreate(authority, UriKind.Absolute, out var url) || (url.Scheme != "https" && !url.IsLoopback))
            throw new BadInputException("PATROL_OIDC_AUTHORITY", "Give the provider's https address.");
        var groups = (ServiceSettings.Variable("PATROL_OIDC_GROUPS") ?? "")
            .Split(';', StringSplitOptions.TrimEntries)
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair =>
                pair is [var name, var group] && Enum.TryParse<Role>(name, ignoreCase: true, out var role)
                    ? (role, group)
                    : throw new BadInputException(
                        "PATROL_OIDC_GROUPS",
                        "Write role=group pairs, such as planner=Planning;approver=Captains."
                    )
            );
        var client = ServiceSettings.Variable("PATROL_OIDC_CLIENT_ID")
            ?? throw new BadInputException(
                "PATROL_OIDC_CLIENT_ID",
                "Give the client id that the provider knows this service by."
            );
        return new IdentityProvider(
            authority,
            client,
            ServiceSettings.Variable("PATROL_OIDC_CLIENT_SECRET"),
            [.. groups],
            ServiceSettings.Variable("PATROL_OIDC_GROUP_CLAIM") ?? "groups",
            ServiceSettings.Variable("PATROL_OIDC_SCOPES") ?? "openid profile"
        );
    }

    public void Configure(OpenIdConnectOptions options, string cookieScheme)
    {
        (options.Authority, options.ClientId, options.ClientSecret, options.SignInScheme) = (
            Authority,
            ClientId,
            ClientSecret,
            cookieScheme
        );
        (options.ResponseType, options.ResponseMode, options.MapInboundClaims, options.RequireHttpsMetadata) = (
            "code",
            "query",
            false,
            !new Uri(Authority).IsLoopback
        );
        options.Scope.Clear();
        foreach (var scope in Scopes.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            options.Scope.Add(scope);
        foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        options.Events.OnRemoteFailure = _ =>
            throw new BadHttpRequestException(
                "The identity provider did not sign you in. Try again, or ask an admin.",
                StatusCodes.Status401Unauthorized
            );
        options.Events.OnTicketReceived = async ticket =>
        {
            var user = ticket.Principal ?? new ClaimsPrincipal();
            var name = user.FindFirstValue("preferred_username")
                ?? user.FindFirstValue("email")
                ?? user.FindFirstValue("sub")
                ?? "";
            var answer = await ticket
                .HttpContext.RequestServices.GetRequiredService<SignIns>()
                .ByProviderAsync(
                    $"{Authority} {user.FindFirstValue("sub")}",
                    name,
                    [.. Groups.Where(pair => user.HasClaim(GroupClaim, pair.Group)).Select(pair => pair.Role)]
                );
            ticket.Principal = answer.Body is Account account
                ? Caller.Principal(account, cookieScheme)
                : throw new BadHttpRequestException(answer.Refusal ?? "", answer.Status);
        };
    }
}
