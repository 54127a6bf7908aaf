using System.Diagnostics;
using System.Text.Json;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Benchmarks;

/// <summary>Whole processes, as a planner runs them.</summary>
internal static class PlanTimes
{
    public static async Task RunAsync()
    {
        var baseline = (await MedianAsync("--version")).Seconds;
        Console.WriteLine(
            $"| Plan | Car-hours | Proved | Worst slot | Seconds | × `patrol --version` ({baseline:0.00} s) |\n|---|---:|---|---:|---:|---:|"
        );
        foreach (
            var path in Directory
                .GetFiles(Repository.PathOf("docs/examples"), "*.json")
                .Where(path => Path.GetFileName(path)[0] is 'd' or 'w')
                .Order()
        )
        {
            var (run, seconds, _) = await MedianAsync("solve", path, "--json");
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {run.Json["carHours"]} | {run.Json["optimal"]} | {(double?)run.Json["worstDelayProbability"]:0.00000} | {seconds:0.00} | {seconds / baseline:0.0} |"
            );
        }
    }

    public static async Task LargeAsync()
    {
        using var scratch = new Scratch();
        var (week, baseline) = (Examples.Plan("week-four-tours-average"), 0.0);
        Console.WriteLine(
            "| The report's week, evaluated | Seconds | × the first row | Peak MB |\n|---|---:|---:|---:|"
        );
        foreach (var (scale, saturated) in new[] { (1, false), (100, false), (1, true), (100, true) })
        {
            var cars = (int)Math.Ceiling(week.Demand.CallsPerHour.Average() * scale / 2);
            var factor = saturated ? 0.99 * cars * 2 / week.Demand.CallsPerHour.Average() : scale;
            var plan = week with
            {
                Demand = week.Demand with
                {
                    CallsPerHour = [.. week.Demand.CallsPerHour.Select(rate => rate * factor)],
                },
            };
            File.WriteAllText(scratch["plan"], PlanFile.Write(plan));
            File.WriteAllText(
                scratch["schedule"],
                JsonSerializer.Serialize(
                    new { onDuty = saturated ? Enumerable.Repeat(cars, 168) : new SlotNeeds(plan).Required }
                )
            );
            var (_, seconds, megabytes) = await MedianAsync("evaluate", scratch["plan"], scratch["schedule"], "--json");
            baseline = baseline > 0 ? baseline : seconds;
            Console.WriteLine(
                $"| {scale}× the calls, {(saturated ? "flat cars loaded to 99%" : "Erlang C's cars")} | {seconds:0.00} | {seconds / baseline:0.0} | {megabytes} |"
            );
        }
    }

    public static async Task<(Run Run, double Seconds, long Megabytes)> MedianAsync(params string[] arguments) =>
        new[] { await TimeAsync(arguments), await TimeAsync(arguments), await TimeAsync(arguments) }
            .OrderBy(timed => timed.Seconds)
            .ElementAt(1);

    public static async Task<(Run Run, double Seconds, long Megabytes)> TimeAsync(params string[] arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = new Patrol().Start(arguments);
        var (output, errors, ended) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            process.WaitForExitAsync()
        );
        while (await Task.WhenAny(ended, Task.Delay(25)) != ended)
            peak = Math.Max(peak, PeakMegabytes(process));
        return process.ExitCode == 0
            ? (new Run(0, await output, await errors), clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(await errors);
    }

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
