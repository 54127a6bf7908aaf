using Npgsql;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Tests.Support;

/// <summary>
/// The log's lock, held from outside. A process that is paused while it waits gets the lock on release.
/// </summary>
internal sealed class HeldLock(NpgsqlConnection connection) : IAsyncDisposable
{
    private const string Waiters = """
        select count(*) from pg_locks
        where locktype = 'advisory' and not granted
            and database = (select oid from pg_database where datname = current_database())
        """;

    public NpgsqlConnection Connection => connection;

    public static async Task<HeldLock> TakeAsync(string database)
    {
        var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync();
        await connection.RunAsync($"select pg_advisory_lock({AuditLog.LockKey})");
        return new HeldLock(connection);
    }

    public Task<long> WaitersAsync() => connection.ValueAsync<long>(Waiters);

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
