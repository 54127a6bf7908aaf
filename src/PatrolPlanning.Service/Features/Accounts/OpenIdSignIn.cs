using System.Security.Claims;
using Marten;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Settings;
using Wolverine;

namespace PatrolPlanning.Service.Features.Accounts;

internal static class OpenIdSignIn
{
    public const string Scheme = "oidc";

    public static void Configure(OpenIdConnectOptions options, IdentityProvider provider)
    {
        options.Authority = provider.Authority;
        options.ClientId = provider.ClientId;
        options.ClientSecret = provider.ClientSecret;
        options.SignInScheme = BrowserSessions.Scheme;
        options.ResponseType = "code";
        options.ResponseMode = "query";
        options.MapInboundClaims = false;
        options.RequireHttpsMetadata = !new Uri(provider.Authority).IsLoopback;
        options.Scope.Clear();
        foreach (var scope in provider.Scopes.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            options.Scope.Add(scope);

        foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        options.Events.OnTicketReceived = ticket => SignInAsync(ticket, provider);
        options.Events.OnRemoteFailure = _ =>
            throw new BadHttpRequestException(
                "The identity provider did not sign you in. Try again, or ask an admin.",
                StatusCodes.Status401Unauthorized
            );
    }

    /// <summary>Null unless the provider vouches for it, since at some a person may type in any address.</summary>
    public static string? VerifiedEmail(ClaimsPrincipal user)
    {
        var isVerified = bool.TryParse(user.FindFirstValue("email_verified"), out var verified) && verified;
        return isVerified && user.FindFirstValue("email") is { } email && MailAddresses.IsValid(email) ? email : null;
    }

    private static async Task SignInAsync(TicketReceivedContext ticket, IdentityProvider provider)
    {
        var user = ticket.Principal ?? new ClaimsPrincipal();
        var subject = user.FindFirstValue("sub");
        var name = user.FindFirstValue("preferred_username") ?? user.FindFirstValue("email") ?? subject ?? "";
        var roles = provider
            .Groups.Where(pair => user.HasClaim(provider.GroupClaim, pair.Group))
            .Select(pair => pair.Role);

        var services = ticket.HttpContext.RequestServices;
        var session = services.GetRequiredService<IQuerySession>();
        var command = await SignInByProvider.OfAsync(session, $"{provider.Authority} {subject}", name, roles);
        command = command with { Email = VerifiedEmail(user) };
        var outcome = await services.GetRequiredService<IMessageBus>().DecideAsync(command);
        if (outcome.Refusal is { } refusal)
            throw new BadHttpRequestException(refusal.Why, Api.StatusOf(refusal));

        ticket.Principal = outcome.As<Account>().ToPrincipal(BrowserSessions.Scheme);
    }
}
