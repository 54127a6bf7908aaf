using System.CommandLine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PatrolPlanning.Cli.Demo;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Host;

namespace PatrolPlanning.Cli.Commands;

/// <summary>`serve` and `demo`, which both run the service until it is told to stop.</summary>
internal static class ServeCommand
{
    private static readonly Option<string> Urls = new("--urls")
    {
        Description = $"Where to listen. Default: {ServiceSettings.DefaultUrls}, which only this machine can reach.",
        HelpName = "URL",
    };

    private static readonly Option<ServiceRole> RoleOption = new("--role")
    {
        Description = "web answers requests, worker solves, all does both.",
        HelpName = "all|web|worker",
    };

    private static readonly Option<bool> Exit = new("--exit")
    {
        Description = "Stop after the story instead of serving on.",
    };

    public static Command Serve()
    {
        var command = new Command(
            "serve",
            "Run the service, on an embedded PostgreSQL unless PATROL_DATABASE is set.\n"
                + "Example: patrol serve --data ./data"
        )
        {
            Installation.Data,
            Urls,
            RoleOption,
        };
        command.SetAction((given, _) => ServeAsync(given));
        return command;
    }

    public static Command Demo()
    {
        var command = new Command(
            "demo",
            "Start the service and take the report's precinct through the whole workflow.\nExample: patrol demo --exit"
        )
        {
            Installation.Data,
            Urls,
            Exit,
        };
        command.SetAction((given, _) => DemoAsync(given));
        return command;
    }

    private static async Task<int> ServeAsync(ParseResult given)
    {
        await using var installation = await Installation.OpenAsync(given, serving: true);
        var settings = SettingsFor(installation, given, given.GetValue(RoleOption));
        using var host = await PatrolHost.StartAsync(settings);
        return await ServeOnAsync(host, settings);
    }

    private static async Task<int> DemoAsync(ParseResult given)
    {
        await using var installation = await Installation.OpenAsync(given, serving: true);
        var settings = SettingsFor(installation, given, ServiceRole.All) with { LogLevel = LogLevel.Warning };
        using var host = await PatrolHost.StartAsync(settings);
        try
        {
            var servesOn = !given.GetValue(Exit);
            await DemoStory.TellAsync(host, settings, servesOn);
            return servesOn ? await ServeOnAsync(host, settings) : ExitStatus.Done;
        }
        finally
        {
            await host.StopAsync();
        }
    }

    private static ServiceSettings SettingsFor(Installation installation, ParseResult given, ServiceRole role) =>
        new(installation.Database, installation.Folder)
        {
            Role = role,
            Urls = given.GetValue(Urls),
            Alone = role == ServiceRole.All && installation.OwnsDatabase,
        };

    private static async Task<int> ServeOnAsync(IHost host, ServiceSettings settings)
    {
        if (settings.Role != ServiceRole.Worker && (await host.HandleAsync(new OfferSetUp())).Reply is string secret)
        {
            var link = SignInPages.Address(settings.PublicUrl?.ToString() ?? host.LocalAddress(), secret);
            Console.WriteLine($"There is no admin yet. This link makes one, once:\n  {link}");
        }

        var doing = host.Address() is { } address ? $"Listening on {address}" : "Working on the queues";
        Console.WriteLine($"{doing}, with data in {settings.DataFolder}. Ctrl-C stops it.");
        await host.WaitForShutdownAsync();
        return ExitStatus.Done;
    }
}
