using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>
/// A real PostgreSQL under the data folder, on loopback with a generated password. The process that holds the folder's lock
/// runs it; others connect to it.
/// </summary>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan StartTime = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(25);
    private readonly string folder;
    private FileStream? owner;
    private FileStream? lasting;
    private Process? keeper;
    private string? bin;

    private EmbeddedPostgres(string folder) => this.folder = folder;

    public string Connection { get; private set; } = "";

    public bool Owned => owner is not null;

    private string Home => Path.Combine(folder, "postgres");

    private string Data => Path.Combine(Home, "data");

    private string LogFile => Path.Combine(Home, "server.log");

    private string PasswordFile => Path.Combine(folder, "postgres.password");

    private string PortFile => Path.Combine(folder, "postgres.port");

    /// <param name="serving">A service outlasts a short command, so it waits for that command's server to end and runs its own.</param>
    public static async Task<EmbeddedPostgres> OpenAsync(string folder, bool serving)
    {
        var postgres = new EmbeddedPostgres(Path.GetFullPath(folder));
        try
        {
            PrivateFiles.CreateFolder(postgres.folder);
            await postgres.ConnectAsync(serving);
            return postgres;
        }
        catch (Exception error)
        {
            await postgres.DisposeAsync();
            if (error is UnauthorizedAccessException or IOException)
                throw new BadInputException("--data", $"{error.Message} Name a folder that this account can write to.");
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (keeper is not null)
        {
            keeper.StandardInput.Close();
            await keeper.WaitForExitAsync();
            keeper.Dispose();
        }

        if (OperatingSystem.IsWindows() && bin is not null)
            await Programs.RunAsync([Path.Combine(bin, "pg_ctl"), "-D", Data, "-m", "fast", "-w", "stop"]);
        owner?.Dispose();
        lasting?.Dispose();
    }

    private async Task ConnectAsync(bool serving)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < Patience)
        {
            if (TryToOwn(serving))
            {
                await StartAsync();

                // Fetching a server may have taken minutes, which are not the server's to answer for.
                waited.Restart();
            }

            if (keeper is { HasExited: true })
            {
                var reason = await keeper.StandardError.ReadToEndAsync();
                throw new InvalidOperationException($"PostgreSQL did not start: {reason}");
            }

            if ((Owned || lasting is null) && await AnswersAsync())
                return;
            if (Owned && waited.Elapsed > StartTime && HasStopped())
                break;
            await Task.Delay(Poll);
        }

        throw new InvalidOperationException($"PostgreSQL did not answer. Its log is {LogFile}.");
    }

    /// <summary>True only on the call that takes the folder's lock.</summary>
    private bool TryToOwn(bool serving)
    {
        if (serving)
            lasting ??= TryLock("service.lock");
        if (Owned || (serving && lasting is null))
            return false;
        owner = TryLock("postgres.lock");
        return Owned;
    }

    private bool HasStopped() => File.Exists(LogFile) && !File.Exists(Path.Combine(Data, "postmaster.pid"));

    private FileStream? TryLock(string name)
    {
        var path = Path.Combine(folder, name);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private async Task StartAsync()
    {
        PrivateFiles.CreateFolder(Home);
        var wanted = WantedPostgres.ForData(Data);
        var made = wanted.Major is not null;
        bin = await PostgresBinaries.FindAsync(wanted, PostgresPlaces.OfThisMachine(), Console.Error);
        if (!File.Exists(PasswordFile))
        {
            if (made)
                throw new BadInputException(
                    PasswordFile,
                    "It is missing, and the database cannot be opened without it. Put it back, or restore a backup to a new folder."
                );
            PrivateFiles.Write(PasswordFile, Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(48)));
        }

        // The last port is kept where it is free, so that workers attached to this folder find the server again.
        var port = (
            File.Exists(PortFile)
            && ushort.TryParse(File.ReadAllText(PortFile), CultureInfo.InvariantCulture, out var last)
                ? FreePort(last)
                : null
        )
            ?? FreePort(0)
            ?? "0";
        PrivateFiles.Write(PortFile, Encoding.ASCII.GetBytes(port));
        if (OperatingSystem.IsWindows())
        {
            await StartOnWindowsAsync(bin, port, made);
            return;
        }

        using var script = new StreamReader(
            typeof(EmbeddedPostgres).Assembly.GetManifestResourceStream("server.sh") ?? Stream.Null
        );

        // In a session of its own, neither Ctrl-C nor a signal to the whole process group can end the keeper before the server.
        string[] alone = Programs.Find("setsid") is { } setsid ? [setsid] : [];
        keeper = Programs.Start([
            .. alone,
            "/bin/sh",
            "-c",
            await script.ReadToEndAsync(),
            "patrol-postgres",
            bin,
            Home,
            port,
        ]);
        await keeper.StandardInput.WriteAsync(File.ReadAllText(PasswordFile) + "\n");
    }

    private async Task StartOnWindowsAsync(string folderOfPrograms, string port, bool made)
    {
        var control = Path.Combine(folderOfPrograms, "pg_ctl");
        if (
            !made
            && await Programs.RunAsync([
                Path.Combine(folderOfPrograms, "initdb"),
                "-D",
                Data,
                "-U",
                "patrol",
                $"--pwfile={PasswordFile}",
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--no-locale",
                "--data-checksums",
            ])
                is (false, var why)
        )
            throw new InvalidOperationException("PostgreSQL did not start: " + why);
        await Programs.RunAsync([control, "-D", Data, "-m", "fast", "-w", "stop"]);
        Programs.Start([control, "-D", Data, "-l", LogFile, "-o", $"-p {port} -h 127.0.0.1", "start"]).Dispose();
    }

    private static string? FreePort(int wanted)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, wanted);
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture);
        }
        catch (SocketException)
        {
            return null;
        }
    }

    private async Task<bool> AnswersAsync()
    {
        if (!File.Exists(PortFile) || !File.Exists(PasswordFile))
            return false;
        Connection =
            $"Host=127.0.0.1;Port={File.ReadAllText(PortFile)};Username=patrol;Password={File.ReadAllText(PasswordFile)};Database=postgres;SSL Mode=Disable;Maximum Pool Size=25";
        try
        {
            await using var connection = new NpgsqlConnection(Connection + ";Pooling=false;Timeout=3");
            await connection.OpenAsync();
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
