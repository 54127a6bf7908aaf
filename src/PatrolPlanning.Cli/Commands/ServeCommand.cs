using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PatrolPlanning.Cli.Demo;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Pages;

namespace PatrolPlanning.Cli.Commands;

/// <summary>`serve` and `demo`, which both run the service until it is told to stop.</summary>
internal static class ServeCommand
{
    private static readonly Option<string> Urls = new("--urls")
    {
        Description = $"Where to listen. Default: {ServiceSettings.DefaultUrls}, which only this machine can reach.",
        HelpName = "URL",
    };

    public static Command Serve()
    {
        var role = new Option<ServiceRole>("--role")
        {
            Description = "web answers requests, worker solves, all does both.",
            HelpName = "all|web|worker",
        };
        var command = new Command(
            "serve",
            "Run the service, on an embedded PostgreSQL unless PATROL_DATABASE is set.\nExample: patrol serve --data ./data"
        )
        {
            Installation.Data,
            Urls,
            role,
        };
        command.SetAction(
            (given, _) => RunAsync(given, given.GetValue(role), LogLevel.Information, (_, _) => Task.FromResult(true))
        );
        return command;
    }

    public static Command Demo()
    {
        var exit = new Option<bool>("--exit") { Description = "Stop after the story instead of serving on." };
        var command = new Command(
            "demo",
            "Start the service and take the report's precinct through the whole workflow.\nExample: patrol demo --exit"
        )
        {
            Installation.Data,
            Urls,
            exit,
        };
        command.SetAction((given, _) => RunAsync(given, ServiceRole.All, LogLevel.Warning, async (host, address) =>
                {
                    await DemoStory.TellAsync(host, address ?? "", serving: !given.GetValue(exit));
                    return !given.GetValue(exit);
                }));
        return command;
    }

    /// <summary>An address on every interface is reached from here by loopback.</summary>
    public static string Reachable(string address) =>
        address
            .Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
            .Replace("[::]", "127.0.0.1", StringComparison.Ordinal);

    private static async Task<int> RunAsync(
        ParseResult given,
        ServiceRole role,
        LogLevel logLevel,
        Func<IHost, string?, Task<bool>> started
    )
    {
        await using var installation = await Installation.OpenAsync(given, serving: true);
        using var host = await PatrolHost.StartAsync(
            new ServiceSettings(installation.Database, installation.Folder)
            {
                Role = role,
                Urls = given.GetValue(Urls),
                Alone = role == ServiceRole.All && installation.OwnsDatabase,
                LogLevel = logLevel,
            }
        );
        var serving = false;
        try
        {
            serving = await started(host, host.Address());
        }
        finally
        {
            if (!serving)
                await host.StopAsync();
        }

        if (!serving)
            return ExitStatus.Done;
        if (host.Services.GetService<SignIns>() is { } signIns && await signIns.SetUpLinkAsync() is { } secret)
            Console.WriteLine(
                $"There is no admin yet. This link makes one, once:\n  {SignInPages.Address(host.Services.GetRequiredService<ServiceSettings>().PublicUrl?.ToString() ?? Reachable(host.Address() ?? ""), secret)}"
            );
        Console.WriteLine(
            $"{(host.Address() is { } address ? $"Listening on {address}" : "Working on the queues")}, with data in {installation.Folder}. Ctrl-C stops it."
        );
        await host.WaitForShutdownAsync();
        return ExitStatus.Done;
    }
}
