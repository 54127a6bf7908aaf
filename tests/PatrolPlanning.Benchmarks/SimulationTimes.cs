using System.Diagnostics;
using MathNet.Numerics.Random;
using PatrolPlanning.Engine.Simulation;

namespace PatrolPlanning.Benchmarks;

/// <summary>Simulates millions of calls, against the least that each needs: an arrival and a service time.</summary>
internal static class SimulationTimes
{
    private const string PlanName = "day-five-tours";
    private const string ScheduleName = "schedule-report-24-cars";

    public static async Task RunAsync()
    {
        var plan = Examples.Plan(PlanName);
        var schedule = ScheduleFile.Read(Examples.Bytes(ScheduleName), plan);
        string[] command = ["simulate", Repository.Example(PlanName), Repository.Example(ScheduleName)];
        var baseline = SecondsToDrawTwoTimes();
        Console.WriteLine(
            "| Margin | Calls | Million calls a second, one core | × the time to draw two random times a call "
                + "| Peak MB of the command |"
        );
        Console.WriteLine("|---:|---:|---:|---:|---:|");
        foreach (var margin in new[] { 0.003, 0.0007 })
        {
            var clock = Stopwatch.StartNew();
            var calls = new Simulator(plan, schedule, new SimulationOptions { Margin = margin }).Run().Overall.Calls;
            var secondsPerCall = clock.Elapsed.TotalSeconds / calls;
            var process = await TimedRun.OnceAsync([.. command, "--margin", $"{margin}"]);
            Console.WriteLine(
                $"| {margin} | {calls:N0} | {1e-6 / secondsPerCall:0.0} | {secondsPerCall / baseline:0.0} "
                    + $"| {process.Megabytes} |"
            );
        }
    }

    private static double SecondsToDrawTwoTimes()
    {
        const int Calls = 50_000_000;
        var random = new Xoshiro256StarStar(seed: 1, threadSafe: false);
        var clock = Stopwatch.StartNew();
        var sum = 0.0;
        for (var i = 0; i < Calls; i++)
            sum += Math.Log(1 - random.NextDouble()) + Math.Log(1 - random.NextDouble());

        // Keeps the compiler from dropping the loop.
        GC.KeepAlive(sum);
        return clock.Elapsed.TotalSeconds / Calls;
    }
}
