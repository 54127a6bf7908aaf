using System.Diagnostics;
using PatrolPlanning.Engine.Simulation;

namespace PatrolPlanning.Benchmarks;

/// <summary>The two things that must get through millions of calls: the reader of exports, and the simulator.</summary>
internal static class FileTimes
{
    public static async Task RunAsync()
    {
        using var scratch = new Scratch();
        Console.WriteLine(
            "| Rows | Seconds | Million rows a second | × only splitting the lines | Peak MB |\n|---:|---:|---:|---:|---:|"
        );
        foreach (var rows in new[] { 1_000_000, 10_000_000 })
        {
            var (random, start) = (new Random(1), new DateTime(2025, 1, 1));
            File.WriteAllLines(
                scratch["calls.csv"],
                Enumerable
                    .Range(0, rows)
                    .Select(i => start.AddSeconds(i * (365 * 86_400.0 / rows)))
                    .Select(
                        (call, i) =>
                            $"E{i:000000000},{call:yyyy-MM-dd HH:mm:ss},{call.AddSeconds(90):yyyy-MM-dd HH:mm:ss},{call.AddSeconds(200 + random.Next(3000)):yyyy-MM-dd HH:mm:ss},{random.Next(4)},Disturbance,{random.Next(77)}"
                    )
                    .Prepend("Incident,Received,Dispatched,Cleared,Priority,Type,Precinct")
            );
            var clock = Stopwatch.StartNew();
            _ = File.ReadLines(scratch["calls.csv"]).Sum(line => (long)line.Split(',').Length);
            var baseline = clock.Elapsed.TotalSeconds;
            var (run, seconds, megabytes) = await PlanTimes.MedianAsync("demand", scratch["calls.csv"], "--json");
            Console.WriteLine(
                $"| {(long?)run.Json["calls"]:N0} | {seconds:0.00} | {rows / seconds / 1e6:0.00} | {seconds / baseline:0.0} | {megabytes} |"
            );
        }
    }

    public static async Task SimulationAsync()
    {
        var plan = Examples.Plan("day-five-tours");
        var schedule = ScheduleFile.Read(Examples.Bytes("schedule-report-24-cars"), plan);
        var (random, clock, sum) = (
            new MathNet.Numerics.Random.Xoshiro256StarStar(1, false),
            Stopwatch.StartNew(),
            0.0
        );
        for (var i = 0; i < 50_000_000; i++)
            sum += Math.Log(1 - random.NextDouble()) + Math.Log(1 - random.NextDouble());
        var baseline = sum < 0 ? clock.Elapsed.TotalSeconds / 50e6 : 0;
        Console.WriteLine(
            "| Margin | Calls | Million calls a second, one core | × only drawing two times a call | Peak MB of the command |\n|---:|---:|---:|---:|---:|"
        );
        foreach (var margin in new[] { 0.003, 0.0007 })
        {
            clock.Restart();
            var calls = new Simulator(plan, schedule, new SimulationOptions { Margin = margin }).Run().Overall.Calls;
            var each = clock.Elapsed.TotalSeconds / calls;
            var (_, _, megabytes) = await PlanTimes.TimeAsync(
                "simulate",
                Repository.Example("day-five-tours"),
                Repository.Example("schedule-report-24-cars"),
                "--margin",
                $"{margin}"
            );
            Console.WriteLine($"| {margin} | {calls:N0} | {1e-6 / each:0.0} | {each / baseline:0.0} | {megabytes} |");
        }
    }
}
