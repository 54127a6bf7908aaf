using System.Diagnostics;
using System.Text.Json.Nodes;

namespace PatrolPlanning.Tests.Support;

internal sealed record Run(int Status, string Output, string Errors)
{
    public JsonNode Json =>
        (Status == 0 ? JsonNode.Parse(Output) : null)
        ?? throw new InvalidOperationException($"patrol ended with {Status}: {Errors}");
}

/// <summary>The `patrol` command as a process of its own, on the embedded database unless one is named. PATROL_PROGRAM names an installed one to run.</summary>
internal sealed record Patrol(string? Database = null)
{
    public Dictionary<string, string> Variables { get; } = [];

    public Process Start(params string[] arguments)
    {
        var start = Environment.GetEnvironmentVariable("PATROL_PROGRAM") is { } installed
            ? new ProcessStartInfo(installed, arguments)
            : new("dotnet", [Path.Combine(AppContext.BaseDirectory, "patrol.dll"), .. arguments]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["PATROL_DATABASE"] = Database;
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;

        return Process.Start(start) ?? throw new InvalidOperationException("patrol did not start.");
    }

    public async Task<Run> RunAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Run(process.ExitCode, await output, await errors);
    }

    public async Task<string> TokenAsync(string data, string name, params string[] roles) =>
        (
            await RunAsync([
                "user",
                "add",
                name,
                "--data",
                data,
                "--json",
                .. roles.SelectMany(role => new[] { "--role", role }),
            ])
        )
            .Json["token"]
            ?.ToString()
        ?? "";

    /// <summary>Starts the service and returns when it says that it is ready.</summary>
    public async Task<Served> ServeAsync(string data, string role = "all", string url = "http://127.0.0.1:0")
    {
        var process = Start([
            "serve",
            "--data",
            data,
            "--role",
            role,
            .. role == "worker" ? Array.Empty<string>() : ["--urls", url],
        ]);
        var log = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.EndsWith("Ctrl-C stops it.", StringComparison.Ordinal))
                return new Served(process, line.Split(' ', ',')[2], log);
        }

        throw new InvalidOperationException("patrol serve ended: " + await log);
    }
}

internal static class Signals
{
    public static async Task SendAsync(this Process process, string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{signal} {process.Id}"]);
        await kill.WaitForExitAsync();
    }
}

internal sealed record Served(Process Process, string Address, Task<string> Log) : IAsyncDisposable
{
    /// <summary>Sends a signal that ends it, and waits for that.</summary>
    public async Task SignalAsync(string signal)
    {
        await Process.SendAsync(signal);
        await Process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (!Process.HasExited)
            await SignalAsync("TERM");
        Process.Dispose();
    }
}
