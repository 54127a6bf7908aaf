using Microsoft.AspNetCore.Authentication;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Pages;

internal static class SignInPages
{
    public static void MapSignIn(this RouteGroupBuilder open)
    {
        open.MapGet("/sign-in", (Visit visit, ServiceSettings settings) => visit.Show("SignIn", settings));
        open.MapPost("/sign-in", (Visit visit, SignIns signIns, ServiceSettings settings) =>
                visit.PostedAsync(async () =>
                    await EnterAsync(visit, () =>
                        signIns.ByPasswordAsync(visit["name"], visit.Form.Field("password") ?? "")
                    ) ?? visit.Show("SignIn", settings)
                )
            )
            .RequireRateLimiting(Site.Guesses);
        open.MapGet("/sign-in/provider", (Visit visit, ServiceSettings settings) =>
            settings.Provider is null
                ? throw Visit.Missing("identity provider")
                : Results.Challenge(
                    new AuthenticationProperties { RedirectUri = Next(visit) },
                    [IdentityProvider.Scheme]
                )
        );
        open.MapGet("/link", async (Visit visit, SignIns signIns) =>
        {
            var token = await LinkAsync(visit, signIns);
            if (token.Use != TokenUse.Demo)
                return visit.Show("Link", token);
            var entered = visit.Context.Request.IsFromThisMachine()
                ? await EnterAsync(visit, () => signIns.ByDemoLinkAsync(token))
                : null;
            return entered
                ?? throw new BadHttpRequestException(
                    "Demo links work only on the machine that runs the demo, and not with PATROL_PUBLIC_URL set.",
                    StatusCodes.Status403Forbidden
                );
        });
        open.MapPost("/link", (Visit visit, SignIns signIns) =>
                visit.PostedAsync(async () =>
                    await LinkAsync(visit, signIns) is var token
                    && await EnterAsync(visit, () =>
                        signIns.ByLinkAsync(visit["key"], visit["name"], visit.Form.Field("password") ?? "")
                    )
                        is { } entered
                        ? entered
                        : visit.Show("Link", token)
                )
            )
            .RequireRateLimiting(Site.Guesses);
    }

    public static string Address(string site, string secret) => $"{site.TrimEnd('/')}/link?key={secret}";

    private static async Task<AccessToken> LinkAsync(Visit visit, SignIns signIns) =>
        await signIns.LinkAsync(visit.Session, visit["key"])
        ?? throw new BadHttpRequestException(
            "This link was used or has expired. Ask an admin for a new one.",
            StatusCodes.Status410Gone
        );

    private static async Task<IResult?> EnterAsync(Visit visit, Func<Task<Answer>> signIn)
    {
        if (await visit.TryAsync(signIn) is not Account account)
            return null;
        await visit.Context.SignInAsync(Site.Cookie, Caller.Principal(account, Site.Cookie));
        return Results.Redirect(Next(visit));
    }

    /// <summary>Only a path on this site, so that a link cannot send someone elsewhere after they sign in.</summary>
    private static string Next(Visit visit) =>
        visit["next"] is ['/', not ('/' or '\\'), ..] next && next.All(c => c is > ' ' and <= '~') ? next : "/";
}
