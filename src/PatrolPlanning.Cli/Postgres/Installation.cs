using System.CommandLine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Features.Notices;
using PatrolPlanning.Service.Host;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>
/// The data folder and the database that a command works on: PATROL_DATABASE if it is set, or else the embedded server.
/// </summary>
internal sealed class Installation(string folder, string database, EmbeddedPostgres? embedded) : IAsyncDisposable
{
    private const int PatienceSeconds = 3600;

    public static Option<string> Data { get; } =
        new("--data")
        {
            Description =
                "The folder for the signing keys and, unless PATROL_DATABASE is set, the database. "
                + "Default: PATROL_DATA, or patrol in your local application data.",
            HelpName = "DIR",
        };

    public string Folder => folder;

    public string Database => database;

    public bool OwnsDatabase => embedded?.Owned == true;

    /// <summary>For tasks that read or write the whole database in one statement.</summary>
    private string PatientDatabase =>
        new NpgsqlConnectionStringBuilder(database) { CommandTimeout = PatienceSeconds }.ConnectionString;

    public static string FolderOf(ParseResult given)
    {
        if (given.GetValue(Data) is { Length: > 0 } named)
            return Path.GetFullPath(named);

        var local = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.GetFullPath(Variables.Text("PATROL_DATA") ?? Path.Combine(local, "patrol"));
    }

    public static async Task<Installation> OpenAsync(ParseResult given, bool serving = false, bool mustExist = false)
    {
        var folder = FolderOf(given);
        if (Variables.Text(ConfiguredDatabase.Variable) is { } configured)
            return new Installation(folder, await ConfiguredDatabase.ReachAsync(configured), embedded: null);

        if (mustExist && !Directory.Exists(Path.Combine(folder, "postgres")))
            throw new BadInputException(
                "--data",
                $"There is no database in {folder}. Name the service's folder, or set PATROL_DATABASE."
            );

        var embedded = await EmbeddedPostgres.OpenAsync(folder, serving);
        return new Installation(folder, embedded.Connection, embedded);
    }

    /// <summary>Runs one administrative task on the database. The service may be running.</summary>
    public static async Task<int> WithLedgerAsync(ParseResult given, Func<Ledger, Task<int>> work)
    {
        await using var installation = await OpenAsync(given, mustExist: true);
        await Migration.EnsureAsync(installation.Database);
        await using var store = Store.Open(installation.PatientDatabase);
        var keys = new KeyRing(ServiceSettings.KeysIn(installation.Folder));
        var notifier = new Notifier(sendsMail: MailServer.IsNamed, NullLogger.Instance);
        using var ledger = new Ledger(store, keys, TimeProvider.System) { Listener = notifier.AddNoticesAsync };
        return await work(ledger);
    }

    /// <summary>The same for a task that sends commands, which needs a host to handle them.</summary>
    public static async Task<int> WithHostAsync(ParseResult given, bool mustExist, Func<IHost, Task<int>> work)
    {
        await using var installation = await OpenAsync(given, mustExist: mustExist);
        using var host = await PatrolHost.StartForCommandsAsync(installation.PatientDatabase, installation.Folder);
        try
        {
            return await work(host);
        }
        finally
        {
            await host.StopAsync();
        }
    }

    public ValueTask DisposeAsync() => embedded?.DisposeAsync() ?? ValueTask.CompletedTask;
}
