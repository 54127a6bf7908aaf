using Microsoft.Extensions.Hosting;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Json;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Host;

namespace PatrolPlanning.Cli.Demo;

internal static class DemoAccounts
{
    private static readonly Role[] Roles = [Role.Planner, Role.Approver, Role.Auditor, Role.Manager];

    /// <summary>An account for each role, with a new token in place of any from an earlier run.</summary>
    public static async Task<Dictionary<Role, IssuedToken>> SignUpAsync(IHost host)
    {
        var tokens = new Dictionary<Role, IssuedToken>();
        foreach (var role in Roles)
        {
            var name = "demo-" + CamelCase.Of(role);
            await host.HandleAsync(new RevokeTokens(Caller.Console, name));
            var added = await host.HandleAsync(new AddAccount(Caller.Console, name, [role]));
            var issued = added.Refusal is null ? added : await host.HandleAsync(new IssueToken(Caller.Console, name));
            tokens[role] = issued.As<IssuedToken>();
        }

        return tokens;
    }

    public static async Task InviteAsync(IHost host, ServiceSettings settings, Dictionary<Role, IssuedToken> tokens)
    {
        var site = host.LocalAddress();
        if (new Uri(host.Address() ?? "").IsLoopback && settings.PublicUrl is null)
        {
            Console.WriteLine("Open the pages as any of these:");
            foreach (var (role, account) in tokens)
            {
                var link = await host.HandleAsync(new IssueToken(Caller.Console, account.Name, TokenUse.Demo));
                Console.WriteLine($"  {role, -8}  {SignInPages.Address(site, link.As<IssuedToken>().Token)}");
            }
        }
        else
        {
            Console.WriteLine(
                "Sign-in links are printed only when the demo listens on loopback and PATROL_PUBLIC_URL is unset."
            );
        }

        var token = tokens[Role.Manager].Token;
        Console.WriteLine($"Read the API:\n  curl -H 'Authorization: Bearer {token}' {site}/api/plans\n");
    }
}
