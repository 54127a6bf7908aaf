using System.Diagnostics;
using PatrolPlanning.Service.Core.Jobs;

namespace PatrolPlanning.Benchmarks;

/// <summary>A day plan's time beside slow work of every kind, and the time that each kind takes to stop.</summary>
internal static class JobTimes
{
    private const int Samples = 9;

    public static async Task RunAsync()
    {
        await using var cluster = await Cluster.OpenAsync();
        await cluster.StartAsync(Node.Web);
        await cluster.StartAsync(Node.FirstWorker);
        var planner = await cluster.SignUpPlannerAsync();
        var idle = await DayPlanSecondsAsync(planner);
        void Print(string when, double[] seconds) =>
            Console.WriteLine(
                $"| {when} | {seconds[Samples / 2]:0.00} | {seconds[^1]:0.00} | {seconds[Samples / 2] / idle[Samples / 2]:0.0} |"
            );

        Console.WriteLine(
            "| A day plan, from request to result | Median, s | Slowest, s | × idle |\n|---|---:|---:|---:|"
        );
        Print("Idle", idle);
        var slow = await QueueSlowWorkAsync(planner);
        Print($"Straight after {slow.Count} slow jobs were sent", await DayPlanSecondsAsync(planner));
        await Eventually.TrueAsync(
            async () => (await cluster.JobsAsync() ?? []).Any(job => job is { Lane: Lane.Lengthy, Owner: null }),
            "the lengthy lane is full"
        );
        Print("Every lengthy slot busy, and more waiting", await DayPlanSecondsAsync(planner));

        foreach (var (_, path) in slow)
            await planner.PostAsync(path + "/stop", new { reason = "Timed" });

        Console.WriteLine("\n| Stopped while running | Seconds to end | Ends as |\n|---|---:|---|");
        foreach (var (kind, queue) in Kinds)
            await PrintStopAsync(cluster, planner, kind, await queue(planner));
    }

    private static (string Kind, Func<ApiClient, Task<string>> Queue)[] Kinds =>
        [
            ("A hand-made week at 50,000 calls an hour", async planner =>
                $"/api/plans/{await planner.ProposeHugeWeekAsync()}/iterations/2"
            ),
            ("Solving that week", planner => SolveAsync(planner, SlowWork.HugeWeek)),
            ("A hard search", planner => SolveAsync(planner, SlowWork.HardWeek())),
            ("A study", StudyAsync),
        ];

    private static async Task<List<(string Kind, string Path)>> QueueSlowWorkAsync(ApiClient planner)
    {
        var slow = new List<(string, string)>();
        foreach (var (kind, queue) in Kinds.Concat(Kinds))
            slow.Add((kind, await queue(planner)));

        return slow;
    }

    private static async Task<string> SolveAsync(ApiClient planner, Plan plan) =>
        $"/api/plans/{(await planner.PostAsync("/api/plans", plan)).Expect(201)["id"]}/iterations/1";

    private static async Task<string> StudyAsync(ApiClient planner)
    {
        var iteration = await SolveAsync(planner, SlowWork.HardWeek());
        await planner.PostAsync(iteration + "/stop", new { reason = "Only the study" });
        var studies = iteration.Replace("/iterations/1", "/studies");
        return $"{studies}/{(await planner.PostAsync(studies, new { name = "service-level" })).Expect(202)["number"]}";
    }

    private static async Task PrintStopAsync(Cluster cluster, ApiClient planner, string kind, string path)
    {
        await Eventually.TrueAsync(
            async () => await cluster.JobsAsync() is [{ Lane: not Lane.Quick, Owner: not null }],
            "it runs alone"
        );
        var clock = Stopwatch.StartNew();
        (await planner.PostAsync(path + "/stop", new { reason = "Timed" })).Expect(202);
        var status = (await planner.GetAsync(path + "?wait=60"))["status"];
        Console.WriteLine($"| {kind} | {clock.Elapsed.TotalSeconds:0.0} | {status} |");
    }

    /// <summary>In rising order.</summary>
    private static async Task<double[]> DayPlanSecondsAsync(ApiClient planner)
    {
        var seconds = new List<double>();
        for (var sample = 0; sample < Samples; sample++)
        {
            var clock = Stopwatch.StartNew();
            await planner.OpenAsync(Examples.Plan("day-five-tours-average"));
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return [.. seconds.Order()];
    }
}
