using System.CommandLine;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>The data folder and the database that a command works on: PATROL_DATABASE if it is set, or else the embedded server.</summary>
internal sealed class Installation(string folder, string database, EmbeddedPostgres? embedded) : IAsyncDisposable
{
    public static Option<string> Data { get; } =
        new("--data")
        {
            Description =
                "The folder for the signing keys and, unless PATROL_DATABASE is set, the database. Default: PATROL_DATA, or patrol in your local application data.",
            HelpName = "DIR",
        };

    public string Folder => folder;

    public string Database => database;

    /// <summary>For tasks that read or write the whole database in one statement.</summary>
    public string PatientDatabase =>
        new NpgsqlConnectionStringBuilder(database) { CommandTimeout = 3600 }.ConnectionString;

    public bool OwnsDatabase => embedded?.Owned == true;

    public static string FolderOf(ParseResult given) =>
        Path.GetFullPath(
            given.GetValue(Data) is { Length: > 0 } named
                ? named
                : ServiceSettings.Variable("PATROL_DATA")
                    ?? Path.Combine(
                        Environment.GetFolderPath(
                            Environment.SpecialFolder.LocalApplicationData,
                            Environment.SpecialFolderOption.DoNotVerify
                        ),
                        "patrol"
                    )
        );

    public static async Task<Installation> OpenAsync(ParseResult given, bool serving = false, bool mustExist = false)
    {
        var folder = FolderOf(given);
        if (ServiceSettings.Variable("PATROL_DATABASE") is { } configured)
            return new Installation(folder, await ReachableAsync(configured), null);
        if (mustExist && !Directory.Exists(Path.Combine(folder, "postgres")))
            throw new BadInputException(
                "--data",
                $"There is no database in {folder}. Name the service's folder, or set PATROL_DATABASE."
            );
        var embedded = await EmbeddedPostgres.OpenAsync(folder, serving);
        return new Installation(folder, embedded.Connection, embedded);
    }

    /// <summary>Runs one administrative task on the database. The service may be running.</summary>
    public static async Task<int> WithLedgerAsync(
        ParseResult given,
        Func<Ledger, Task<int>> work,
        bool mustExist = true
    )
    {
        await using var installation = await OpenAsync(given, mustExist: mustExist);
        await Migration.EnsureAsync(installation.Database);
        await using var store = Store.Open(installation.PatientDatabase);
        using var ledger = new Ledger(
            store,
            new KeyRing(ServiceSettings.KeysIn(installation.Folder)),
            TimeProvider.System
        );
        return await work(ledger);
    }

    public ValueTask DisposeAsync() => embedded?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static async Task<string> ReachableAsync(string configured)
    {
        try
        {
            var settings =
                configured.StartsWith("postgres", StringComparison.Ordinal)
                && Uri.TryCreate(configured, UriKind.Absolute, out var url)
                    ? FromUrl(url)
                    : new NpgsqlConnectionStringBuilder(configured);
            await using var connection = new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false }.ConnectionString
            );
            await connection.OpenAsync();
            return settings.ConnectionString;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The library's message may quote the string, and with it the password.
            throw new BadInputException(
                "PATROL_DATABASE",
                "It is not a connection string. Write Host=…;Database=…;Username=…;Password=… or postgres://user:password@host/database."
            );
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            throw new BadInputException(
                "PATROL_DATABASE",
                $"The database cannot be reached: {error.Message.TrimEnd('.')}. Check that it runs, and check the host, name and password."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.Host,
            Port = url.Port < 0 ? 5432 : url.Port,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (
            var pair in url
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
            settings[pair[0].Replace("_", "", StringComparison.Ordinal)] = Uri.UnescapeDataString(pair[^1])
                .Replace("verify-", "verify", StringComparison.Ordinal);
        return settings;
    }
}
