using System.Diagnostics;
using Marten;
using Npgsql;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Host;

namespace PatrolPlanning.Tests.Support;

internal enum Node
{
    Web,
    FirstWorker,
    SecondWorker,
}

/// <summary>A web process, two workers and a PostgreSQL of their own, all on loopback.</summary>
internal sealed class Cluster(Scratch scratch, EmbeddedPostgres postgres) : IAsyncDisposable
{
    private readonly Dictionary<Node, Served> nodes = [];
    private readonly Patrol patrol = new(postgres.Connection);
    private readonly DocumentStore store = Store.Open(postgres.Connection);

    public string Address { get; private set; } = "http://127.0.0.1:0";

    public string Database => postgres.Connection;

    public Served this[Node node] => nodes[node];

    public static async Task<Cluster> OpenAsync()
    {
        var scratch = new Scratch();
        return new Cluster(scratch, await EmbeddedPostgres.OpenAsync(scratch["database"], serving: true));
    }

    public async Task StartAsync(Node node)
    {
        if (nodes.Remove(node, out var ended))
            await ended.DisposeAsync();

        nodes[node] = await patrol.ServeAsync(scratch["keys"], node == Node.Web ? "web" : "worker", Address);
        Address = node == Node.Web ? nodes[node].Address : Address;
    }

    public async Task<ApiClient> SignUpPlannerAsync() =>
        new(Address, await patrol.TokenAsync(scratch["keys"], "planner", "planner"));

    public Task<Run> AuditCheckAsync() => patrol.RunAsync("audit", "check", "--data", scratch["keys"]);

    /// <summary>Its keeper starts it again.</summary>
    public async Task SignalDatabaseAsync(string signal)
    {
        var pidFile = Path.Combine(scratch["database"], "postgres", "data", "postmaster.pid");
        using var postmaster = Process.GetProcessById(int.Parse(File.ReadLines(pidFile).First()));
        await postmaster.SendAsync(signal);
        await postmaster.WaitForExitAsync();
    }

    /// <summary>Null while the database is away.</summary>
    public async Task<IReadOnlyList<Job>?> JobsAsync()
    {
        try
        {
            await using var session = store.QuerySession();
            return await session.Query<Job>().ToListAsync();
        }
        catch (Exception error) when (error is NpgsqlException || Outage.Is(error))
        {
            return null;
        }
    }

    public bool Owns(Node node, Job job) => job.Owner?.Contains($":{nodes[node].Process.Id}/") == true;

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(nodes.Values.Select(node => node.DisposeAsync().AsTask()));
        await store.DisposeAsync();
        await postgres.DisposeAsync();
        scratch.Dispose();
    }
}
