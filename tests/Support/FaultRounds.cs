using System.Collections.Concurrent;
using System.Diagnostics;
using PatrolPlanning.Cli.Postgres;

namespace PatrolPlanning.Tests.Support;

/// <summary>
/// Kills the web process, a worker and PostgreSQL at random moments while planners write, on loopback, and then counts what
/// survived. It throws if an acknowledged command is lost or doubled, an iteration has no result or two, or the audit check fails.
/// </summary>
internal static class FaultRounds
{
    public static async Task<string> RunAsync(int rounds, int seed)
    {
        using var scratch = new Scratch();
        await using var postgres = await EmbeddedPostgres.OpenAsync(scratch["database"], serving: true);
        var (patrol, random, data) = (new Patrol(postgres.Connection), new Random(seed), scratch["keys"]);
        Served[] nodes = [await patrol.ServeAsync(data, "web"), await patrol.ServeAsync(data, "worker"), await patrol.ServeAsync(data, "worker")];
        using var writing = new CancellationTokenSource();
        try
        {
            var (address, acknowledged) = (nodes[0].Address, new ConcurrentBag<(string Plan, int Iteration, string Reason)>());
            var planner = new ApiClient(address, await patrol.TokenAsync(data, "planner", "planner"));
            Task[] writers = [.. Enumerable.Range(0, 2).Select(writer => WriteAsync(planner, writer, acknowledged, writing.Token))];
            for (var round = 0; round < rounds; round++)
            {
                await Task.Delay(random.Next(200, 1200));
                var victim = round % 3 == 0 ? 0 : round % 3 == 1 ? 1 + random.Next(2) : -1;
                using var process = victim >= 0 ? nodes[victim].Process : Process.GetProcessById(int.Parse(File.ReadLines(Path.Combine(scratch["database"], "postgres", "data", "postmaster.pid")).First()));
                process.Kill();
                await process.WaitForExitAsync();
                if (victim >= 0) nodes[victim] = await patrol.ServeAsync(data, victim == 0 ? "web" : "worker", address);
                await UntilAnsweredAsync(() => planner.GetAsync("/api/me"));
            }

            await writing.CancelAsync();
            await Task.WhenAll(writers);
            var settling = Stopwatch.StartNew();
            foreach (var plan in acknowledged.GroupBy(command => command.Plan)) await CountAsync(planner, plan.Key, [.. plan.OrderBy(command => command.Iteration).Select(command => command.Reason)]);
            Require((await planner.GetAsync("/api/plans"))["total"] == $"{acknowledged.DistinctBy(command => command.Plan).Count()}", "A plan was opened twice.");
            var check = await patrol.RunAsync("audit", "check", "--data", data);
            Require(check.Status == 0, check.Errors);
            return $"{rounds} kills; {acknowledged.Count} acknowledged commands, each there once with one result, {settling.Elapsed.TotalSeconds:0} s after the last. {check.Output}";
        }
        finally
        {
            await writing.CancelAsync();
            await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
        }
    }

    /// <summary>Repeats a request while the service is down or says 503, as a client should. Any other failure is a fault.</summary>
    public static async Task<Reply> UntilAnsweredAsync(Func<Task<Reply>> request)
    {
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < TimeSpan.FromSeconds(90); await pace.WaitForNextTickAsync())
        {
            try
            {
                if (await request() is { Status: not (503 or 429) } reply) return reply;
            }
            catch (Exception error) when (error is HttpRequestException or IOException or System.Net.Sockets.SocketException)
            {
            }
        }

        throw new TimeoutException("The service did not come back.");
    }

    private static async Task WriteAsync(ApiClient planner, int writer, ConcurrentBag<(string, int, string)> acknowledged, CancellationToken stop)
    {
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        var (plan, path) = (Examples.Plan("day-standard"), "");
        for (var count = 0; !stop.IsCancellationRequested; count++, await pace.WaitForNextTickAsync(CancellationToken.None))
        {
            var (reason, basedOn) = ($"command-{writer}-{count}", count % 10);
            var reply = await UntilAnsweredAsync(() => basedOn == 0 ? planner.PostAsync("/api/plans?reason=" + reason, plan, reason)
                : basedOn % 3 == 0 ? planner.PutAsync(path + "/constraints", new { basedOn, reason, plan.Constraints }, reason)
                : planner.PutAsync(path + "/schedule", new { basedOn, reason, onDuty = Enumerable.Repeat(9, 24) }, reason));
            path = "/api/plans/" + reply.Expect(basedOn == 0 ? 201 : 202)["id"];
            acknowledged.Add((path, basedOn + 1, reason));
        }
    }

    private static async Task CountAsync(ApiClient planner, string plan, string[] reasons)
    {
        for (var iteration = 1; iteration <= reasons.Length; iteration++)
            Require((await UntilAnsweredAsync(() => planner.GetAsync($"{plan}/iterations/{iteration}?wait=60")))["status"] == "evaluated", $"{plan} iteration {iteration} has no result.");
        var events = (await planner.GetAsync(plan + "/history")).Json["events"]?.AsArray() ?? [];
        Require(events.Where(entry => $"{entry?["actor"]}" == "planner").Select(entry => $"{entry?["reason"]}").SequenceEqual(reasons), $"{plan} does not have each command once.");
        Require(events.DistinctBy(entry => $"{entry?["iteration"]} {entry?["type"]}").Count() == events.Count, $"{plan} has a result twice.");
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds) throw new InvalidOperationException(fault);
    }
}
