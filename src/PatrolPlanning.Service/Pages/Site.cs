using System.Security.Claims;
using System.Threading.RateLimiting;
using Marten;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Downloads;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Uploads;

namespace PatrolPlanning.Service.Pages;

/// <summary>The pages' sign-in, cookies, headers and assets. They use the same commands and views as the API.</summary>
internal static class Site
{
    public const string Cookie = "Cookie";
    public const string TokenField = "token";
    public const string TokenHeader = "X-Form-Token";
    public const string Guesses = "guesses";
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static void AddSite(
        this IServiceCollection services,
        AuthenticationBuilder authentication,
        ServiceSettings settings
    )
    {
        services
            .AddSingleton<SignIns>()
            .AddAntiforgery(forms => (forms.HeaderName, forms.Cookie.Name) = (TokenHeader, "patrol-form"));
        services.AddSingleton(_ => new UploadRoom());
        services.AddMvcCore().AddRazorViewEngine().AddCookieTempDataProvider();
        services.Configure<Microsoft.Extensions.WebEncoders.WebEncoderOptions>(encoder =>
            encoder.TextEncoderSettings = new(System.Text.Unicode.UnicodeRanges.All)
        );
        services.AddRateLimiter(limits =>
            limits
                .AddPolicy(Guesses, context =>
                    RateLimitPartition.GetFixedWindowLimiter(context.Connection.RemoteIpAddress?.ToString() ?? "", _ =>
                        new() { PermitLimit = 60, Window = TimeSpan.FromMinutes(1) }
                    )
                )
                .OnRejected = (_, _) =>
                throw new BadHttpRequestException(
                    "There have been too many tries from your address. Wait a minute.",
                    StatusCodes.Status429TooManyRequests
                )
        );
        authentication.AddCookie(Cookie, cookie =>
        {
            (
                cookie.Cookie.Name,
                cookie.LoginPath,
                cookie.ReturnUrlParameter,
                cookie.ExpireTimeSpan,
                cookie.SlidingExpiration
            ) = ("patrol", "/sign-in", "next", TimeSpan.FromHours(10), false);
            cookie.Events.OnValidatePrincipal = RefreshAsync;
            cookie.Events.OnRedirectToAccessDenied = _ =>
                throw new BadHttpRequestException(
                    "Your account does not have the role for this. Ask an admin for it.",
                    StatusCodes.Status403Forbidden
                );
        });
        if (settings.Provider is { } provider)
            authentication.AddOpenIdConnect(IdentityProvider.Scheme, options => provider.Configure(options, Cookie));
    }

    public static void UseSite(this WebApplication app, ServiceSettings settings)
    {
        app.UsePublicAddress(settings.PublicUrl);
        app.Use(
            (context, next) =>
            {
                var headers = context.Response.Headers;
                (
                    headers.ContentSecurityPolicy,
                    headers.XContentTypeOptions,
                    headers["Referrer-Policy"],
                    headers.CacheControl,
                    headers.Pragma
                ) = (Policy, "nosniff", "no-referrer", "no-cache, no-store", "no-cache");
                return next(context);
            }
        );
        app.UseRateLimiter();
    }

    public static void MapPages(this WebApplication app)
    {
        var open = app.MapGroup("").ExcludeFromDescription();
        open.MapGet("/assets/{name}", (string name) => typeof(Site).Assembly.GetManifestResourceStream("assets/" + name)
                is { } asset
                ? Results.Stream(
                    asset,
                    Path.GetExtension(name) switch
                    {
                        ".css" => "text/css",
                        ".js" => "text/javascript",
                        _ => "image/svg+xml",
                    }
                )
                : Results.NotFound());
        open.MapSignIn();
        var pages = open.MapGroup("")
            .RequireAuthorization(policy => policy.AddAuthenticationSchemes(Cookie).RequireAuthenticatedUser());
        pages.MapPlanPages();
        pages.MapNewPlan();
        pages.MapRevise();
        pages.MapReview();
        pages.MapStudyPages();
        pages.MapAuditPages();
        pages.MapAccountPages();
        pages.MapDownloads();
    }

    /// <summary>The account is read on every request, so that disabling it or changing its roles takes effect at once.</summary>
    private static async Task RefreshAsync(CookieValidatePrincipalContext context)
    {
        await using var session = context
            .HttpContext.RequestServices.GetRequiredService<IDocumentStore>()
            .QuerySession();
        var account = await session.LoadAsync<Account>(Account.IdOf(context.Principal?.Identity?.Name ?? ""));
        if (
            account is { Disabled: false, Roles.Count: > 0 }
            && context.Principal?.FindFirstValue(nameof(Account.Sessions)) == $"{account.Sessions}"
        )
            context.ReplacePrincipal(Caller.Principal(account, Cookie));
        else
            context.RejectPrincipal();
    }
}
