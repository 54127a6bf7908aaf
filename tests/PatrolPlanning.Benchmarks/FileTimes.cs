using System.Diagnostics;

namespace PatrolPlanning.Benchmarks;

/// <summary>Reads exports of millions of calls, against the time that only splitting their lines takes.</summary>
internal static class FileTimes
{
    private const double SecondsInYear = 365 * TimeSpan.SecondsPerDay;
    private const string Stamp = "yyyy-MM-dd HH:mm:ss";

    public static async Task RunAsync()
    {
        using var scratch = new Scratch();
        var path = scratch["calls.csv"];
        Console.WriteLine("| Rows | Seconds | Million rows a second | × the time to split the lines | Peak MB |");
        Console.WriteLine("|---:|---:|---:|---:|---:|");
        foreach (var rows in new[] { 1_000_000, 10_000_000 })
        {
            File.WriteAllLines(path, YearOfCalls(rows));
            var baseline = SecondsToSplit(path);
            var demand = await TimedRun.MedianOfThreeAsync("demand", path, "--json");
            Console.WriteLine(
                $"| {(long?)demand.Run.Json["calls"]:N0} | {demand.Seconds:0.00} | {rows / demand.Seconds / 1e6:0.00} "
                    + $"| {demand.Seconds / baseline:0.0} | {demand.Megabytes} |"
            );
        }
    }

    private static IEnumerable<string> YearOfCalls(int rows)
    {
        var random = new Random(Seed: 1);
        yield return "Incident,Received,Dispatched,Cleared,Priority,Type,Precinct";
        for (var i = 0; i < rows; i++)
        {
            var received = new DateTime(2025, 1, 1).AddSeconds(i * (SecondsInYear / rows));
            var dispatched = received.AddSeconds(90);
            var cleared = received.AddSeconds(200 + random.Next(3000));
            var priority = random.Next(4);
            var precinct = random.Next(77);
            var stamps = $"{received.ToString(Stamp)},{dispatched.ToString(Stamp)},{cleared.ToString(Stamp)}";
            yield return $"E{i:000000000},{stamps},{priority},Disturbance,{precinct}";
        }
    }

    private static double SecondsToSplit(string path)
    {
        var clock = Stopwatch.StartNew();
        _ = File.ReadLines(path).Sum(line => (long)line.Split(',').Length);
        return clock.Elapsed.TotalSeconds;
    }
}
