using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Accounts;

/// <summary>Looks each token up on every request, so that revoking or disabling takes effect at once.</summary>
internal sealed class BearerTokens(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    Ledger ledger
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "Bearer";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (
            Request.Headers.Authorization.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)
                is not [var scheme, var secret]
            || !scheme.Equals(Name, StringComparison.OrdinalIgnoreCase)
        )
            return AuthenticateResult.NoResult();
        await using var session = ledger.Store.QuerySession();
        return
            await session.LoadAsync<AccessToken>(AccessToken.IdOf(secret)) is { Use: TokenUse.Api } token
            && await session.LoadAsync<Account>(token.AccountId) is { Disabled: false } account
            ? AuthenticateResult.Success(new AuthenticationTicket(Caller.Principal(account, Name), Name))
            : AuthenticateResult.NoResult();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = Name;
        return Answer
            .Refuse(
                StatusCodes.Status401Unauthorized,
                "Send a valid token as `Authorization: Bearer TOKEN`. `patrol user add` makes one."
            )
            .Send()
            .ExecuteAsync(Context);
    }

    protected override async Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var roles = Context.GetEndpoint()?.Metadata.GetMetadata<RolesNeeded>()?.Roles ?? [];
        var refusal = Answer.Forbidden(
            $"This needs the {string.Join(" or ", roles.Select(CamelCase.Of))} role. Ask an admin for it."
        );
        await using var session = ledger.Store.QuerySession();
        if (
            roles is [Role.Approver]
            && Request.RouteValues["id"] is string id
            && await session.LoadAsync<PlanListing>(id) is not null
        )
            await ledger.NoteAsync(
                Caller.Of(Context.User),
                ApprovalCommands.Refused,
                new { Step = Request.Path.Value?.Split('/')[^1], Why = refusal.Refusal },
                id
            );
        await refusal.Send().ExecuteAsync(Context);
    }
}
