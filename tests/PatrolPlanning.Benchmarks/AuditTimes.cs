using System.Diagnostics;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Host;

namespace PatrolPlanning.Benchmarks;

/// <summary>How appending and proving grow with the log.</summary>
internal static class AuditTimes
{
    public static async Task RunAsync()
    {
        using var scratch = new Scratch();
        await using var postgres = await EmbeddedPostgres.OpenAsync(scratch["data"], serving: true);
        await Migration.EnsureAsync(postgres.Connection);
        await using var store = Store.Open(postgres.Connection);
        await using var connection = await store.ConnectAsync();
        using var ledger = new Ledger(store, new KeyRing(scratch["keys"]), TimeProvider.System);
        var random = new Random(1);
        var written = 0;
        var first = (Append: 0.0, Prove: 0.0);
        Console.WriteLine(
            "| Records | Append and commit, median ms | × the time at 10,000 | Proof, median ms | × the time at 10,000 |\n|---:|---:|---:|---:|---:|"
        );
        foreach (var size in new[] { 10_000, 100_000 })
        {
            for (; written < size; written += 500)
            {
                var filler = new AuditNote("Filler", new { Text = new string('x', 300) });
                await using var transaction = ledger.Begin(Caller.System);
                await transaction.CommitAsync(Decision.Nothing with { Notes = [.. Enumerable.Repeat(filler, 500)] });
            }

            var append = await MillisecondsAsync(
                () => ledger.NoteAsync(Caller.System, new AuditNote("Timed", new { size })),
                0.5
            );
            var prove = await MillisecondsAsync(
                async () =>
                {
                    var path = Merkle.InclusionPath(random.Next(size), size);
                    _ = path.Select(await AuditLog.HashesAsync(connection, path)).ToList();
                },
                0.5
            );
            first = first.Append > 0 ? first : (append, prove);
            Console.WriteLine(
                $"| {size:N0} | {append:0.00} | {append / first.Append:0.00} | {prove:0.00} | {prove / first.Prove:0.00} |"
            );
        }
    }

    /// <summary>A quantile of 300 runs, after 200 to warm up.</summary>
    public static async Task<double> MillisecondsAsync(Func<Task> work, double quantile)
    {
        var times = new List<double>();
        for (var i = 0; i < 500; i++)
        {
            var started = Stopwatch.GetTimestamp();
            await work();
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return times.Skip(200).Order().ElementAt((int)(300 * quantile));
    }
}
