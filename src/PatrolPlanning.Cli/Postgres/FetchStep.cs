using System.ComponentModel;
using System.Diagnostics;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>One run of a package manager, which must end, and whose failure is told in its own words.</summary>
internal static class FetchStep
{
    private const int LinesQuoted = 3;
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    public static async Task<string> RunAsync(ProcessStartInfo start)
    {
        var run = await TryAsync(start);
        return run.Succeeded ? run.Output : throw Failure(start.FileName, run.Output);
    }

    public static async Task<(bool Succeeded, string Output)> TryAsync(ProcessStartInfo start)
    {
        try
        {
            return await Programs.RunAsync(start, Limit);
        }
        catch (Win32Exception error)
        {
            return (false, error.Message);
        }
    }

    public static FetchException Failure(string program, string output)
    {
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        // The cause comes first, and general advice after it.
        var cause = string.Join(' ', lines.Take(LinesQuoted));
        return new FetchException($"{Path.GetFileName(program)} failed: {cause}");
    }
}
