using System.Diagnostics;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>Runs other programs. Arguments go as a list, so no path or name is ever read as shell syntax.</summary>
internal static class Programs
{
    private static readonly string[] Extensions = OperatingSystem.IsWindows() ? [".cmd", ".exe", ""] : [""];

    public static Process Start(IReadOnlyList<string> command, string? folder = null) =>
        Start(Describe(command, folder));

    public static Task<(bool Succeeded, string Output)> RunAsync(
        IReadOnlyList<string> command,
        string? folder = null
    ) => RunAsync(Describe(command, folder), Timeout.InfiniteTimeSpan);

    /// <summary>Ends the program, and what it started, when the time limit passes.</summary>
    public static async Task<(bool Succeeded, string Output)> RunAsync(ProcessStartInfo start, TimeSpan limit)
    {
        using var process = Start(start);
        process.StandardInput.Close();
        var reading = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await Task.WhenAll(reading, process.WaitForExitAsync()).WaitAsync(limit);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            return (false, $"It did not end within {limit.TotalSeconds:0} seconds.");
        }

        return (process.ExitCode == 0, string.Concat(await reading).Trim());
    }

    public static ProcessStartInfo Describe(IReadOnlyList<string> command, string? folder = null) =>
        new(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };

    public static string? Find(string name) => FindIn(OnPath(), name);

    public static string? FindIn(IEnumerable<string> folders, string name) =>
        folders
            .SelectMany(folder => Extensions.Select(extension => Path.Combine(folder, name + extension)))
            .FirstOrDefault(File.Exists);

    public static string[] OnPath()
    {
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        return path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
    }

    private static Process Start(ProcessStartInfo start) =>
        Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
}
