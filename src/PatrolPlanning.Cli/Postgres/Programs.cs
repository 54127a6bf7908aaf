using System.Diagnostics;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>Runs other programs. Arguments go as a list, so no path or name is ever read as shell syntax.</summary>
internal static class Programs
{
    public static Process Start(IReadOnlyList<string> command, string? folder = null) =>
        Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        }) ?? throw new InvalidOperationException($"{command[0]} did not start.");

    public static async Task<(bool Succeeded, string Output)> RunAsync(IReadOnlyList<string> command, string? folder = null)
    {
        using var process = Start(command, folder);
        process.StandardInput.Close();
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (process.ExitCode == 0, string.Concat(output).Trim());
    }

    public static string? Find(string name) => OnPath().SelectMany(folder => new[] { name + ".cmd", name + ".exe", name }.Select(file => Path.Combine(folder, file))).FirstOrDefault(File.Exists);

    public static string[] OnPath() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
}
