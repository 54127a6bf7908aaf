using Marten;
using Npgsql;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>
/// While one write waits, ends the database sessions that hold it up because their process is paused or cut off. Their
/// transactions roll back, so a process that wakes has nothing to commit.
/// </summary>
internal sealed class StalledSessions : IDisposable
{
    /// <summary>
    /// The server's own guard, which works across roles too. It is not enough alone: a session that stalls halfway
    /// through sending a batch or reading an answer does not count as idle.
    /// </summary>
    public const string Limits =
        "set local idle_in_transaction_session_timeout = '12s'; set local lock_timeout = '25s';";

    // Only this program's sessions: an administrator's open transaction is theirs to end.
    private const string EndStalled = """
        select pg_terminate_backend(pid) from pg_stat_activity
        where datname = current_database() and usename = current_user
            and wait_event_type = 'Client' and state_change < now() - interval '8 seconds'
            and pid in (select unnest(pg_blocking_pids(pid)) from pg_stat_activity where wait_event_type = 'Lock')
            and (application_name = current_setting('application_name')
                or pid in (select pid from pg_locks where locktype = 'advisory' and objid::bigint = $1 and granted))
        """;

    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));

    public StalledSessions(IDocumentStore store) => _ = WatchAsync(store);

    /// <summary>
    /// The connection string with an application name, by which this program's sessions know each other.
    /// </summary>
    public static string Marked(string connection)
    {
        var settings = new NpgsqlConnectionStringBuilder(connection);
        settings.ApplicationName ??= "patrol";
        return settings.ConnectionString;
    }

    public void Dispose() => timer.Dispose();

    private async Task WatchAsync(IDocumentStore store)
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                await using var connection = await store.ConnectAsync();
                await connection.RunAsync(EndStalled, AuditLog.LockKey);
            }
            catch (Exception error) when (Outage.Is(error))
            {
                // The write that is waiting meets the same outage, and reports it.
            }
        }
    }
}
