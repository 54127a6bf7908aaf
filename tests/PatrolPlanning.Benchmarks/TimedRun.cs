using System.Diagnostics;

namespace PatrolPlanning.Benchmarks;

/// <summary>A whole `patrol` process, as a planner runs it.</summary>
internal sealed record TimedRun(Run Run, double Seconds, long Megabytes)
{
    /// <summary>A process's peak memory can be read only while it lives.</summary>
    private static readonly TimeSpan MemoryPeriod = TimeSpan.FromMilliseconds(25);

    public static async Task<TimedRun> MedianOfThreeAsync(params string[] arguments)
    {
        TimedRun[] runs = [await OnceAsync(arguments), await OnceAsync(arguments), await OnceAsync(arguments)];
        return runs.OrderBy(run => run.Seconds).ElementAt(1);
    }

    public static async Task<TimedRun> OnceAsync(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = new Patrol().Start(arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        var ended = process.WaitForExitAsync();
        var megabytes = 0L;
        while (await Task.WhenAny(ended, Task.Delay(MemoryPeriod)) != ended)
            megabytes = Math.Max(megabytes, PeakMegabytes(process));
        if (process.ExitCode != 0)
            throw new InvalidOperationException(await errors);
        return new TimedRun(
            new Run(process.ExitCode, await output, await errors),
            clock.Elapsed.TotalSeconds,
            megabytes
        );
    }

    /// <summary>0 once the process has ended.</summary>
    public static long PeakMegabytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 >> 20;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
