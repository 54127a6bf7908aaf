using System.Net;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Service.Core.Http;

/// <summary>
/// Where people reach the service. PATROL_PUBLIC_URL decides, since a proxy's requests can look just like those of a
/// browser on this machine. Only without it is a request's look used, and any sign of a proxy then counts against it.
/// </summary>
internal static class PublicAddress
{
    private static readonly string[] ProxyHeaders =
    [
        "Forwarded",
        "Via",
        "X-Forwarded-For",
        "X-Forwarded-Host",
        "X-Forwarded-Proto",
        "X-Real-IP",
    ];

    /// <summary>Links, redirects and the OpenID redirect address are made from this scheme and host.</summary>
    public static void UsePublicAddress(this WebApplication app, Uri? url)
    {
        if (url is { Scheme: not ("https" or "http") })
            throw new BadInputException("PATROL_PUBLIC_URL", "Give an address such as https://patrol.example.org.");
        if (url is not null)
        {
            app.Use(
                (context, next) =>
                {
                    context.Request.Scheme = url.Scheme;
                    context.Request.Host = new HostString(url.Authority);
                    return next(context);
                }
            );
        }

        app.UseCookiePolicy(
            new CookiePolicyOptions
            {
                OnAppendCookie = cookie => cookie.CookieOptions.Secure |= !cookie.Context.Request.IsLocal(),
                OnDeleteCookie = cookie => cookie.CookieOptions.Secure |= !cookie.Context.Request.IsLocal(),
            }
        );
    }

    /// <summary>The browser speaks plain HTTP to a loopback name: only then are cookies not Secure.</summary>
    public static bool IsLocal(this HttpRequest request) =>
        StatedFor(request) is { } url
            ? url.IsLoopback && url.Scheme == Uri.UriSchemeHttp
            : IsLoopback(request.Host.Host) && !LooksProxied(request);

    /// <summary>Sent from this machine, to a service that has no proxy in front.</summary>
    public static bool IsFromThisMachine(this HttpRequest request) =>
        StatedFor(request) is null
        && request.IsLocal()
        && IPAddress.IsLoopback(request.HttpContext.Connection.RemoteIpAddress ?? IPAddress.None);

    private static Uri? StatedFor(HttpRequest request) =>
        request.HttpContext.RequestServices.GetRequiredService<ServiceSettings>().PublicUrl;

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A bare proxy_pass in Debian's nginx adds no header, but speaks HTTP/1.0, which no browser does.
    private static bool LooksProxied(HttpRequest request) =>
        HttpProtocol.IsHttp10(request.Protocol) || ProxyHeaders.Any(request.Headers.ContainsKey);
}
