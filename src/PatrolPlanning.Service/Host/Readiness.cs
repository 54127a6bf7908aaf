using System.Diagnostics;
using System.Security.Cryptography;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Host;

/// <summary>Whether this process can serve, found by rehearsing a write. A full disk still answers reads.</summary>
internal sealed class Readiness(Ledger ledger, AuditAlarm alarm, IHostApplicationLifetime lifetime)
{
    private const string Usable =
        "select max(version) = $1 and current_setting('transaction_read_only') = 'off' from patrol.schema_version";

    // Rows that were rolled back still take room, so each rehearsal must grow the table's file.
    private const string SmallWrite = "insert into patrol.write_probe values ($1)";

    // After a real write has failed, only a write to the log itself, as large as a week's result, shows that it is
    // over.
    private const string RealWrite = """
        insert into patrol.audit_records (index, type, time, actor, text, hashes)
        values (-1, 'Rehearsal', now(), 'system', '', $1)
        """;

    private const int SmallBytes = 16 * 1024;
    private const int RealBytes = 256 * 1024;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    // Anyone may ask, so callers share one rehearsal a second.
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Task? rehearsal;
    private long rehearsedAt;

    /// <summary>
    /// A failed audit check is told, and is no obstacle: every process would report it, so a balancer would take away
    /// all of them, and with them the sound schedules and the pages that show the failure.
    /// </summary>
    public async Task<IResult> AnswerAsync()
    {
        var why = await ObstacleAsync();
        return why is null
            ? Results.Json(new { Status = "ready", AuditCheck = alarm.Latest.Status }, PlanJson.Compact)
            : Results.Problem(why, statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    private async Task<string?> ObstacleAsync()
    {
        if (
            !lifetime.ApplicationStarted.IsCancellationRequested || lifetime.ApplicationStopping.IsCancellationRequested
        )
            return "The service is starting or stopping.";

        await using (var connection = await ledger.Store.ConnectAsync())
        {
            if (!await connection.ValueAsync<bool>(Usable, Migration.Version))
                return "The database is read-only or of another version.";
        }

        try
        {
            await Rehearsal().WaitAsync(Patience);
            return null;
        }
        catch (TimeoutException)
        {
            return "Writes are held up by another session of the database.";
        }
        catch (Exception error) when (error is Npgsql.NpgsqlException || Outage.Is(error))
        {
            return "The database refuses writes. Check its disk and its log.";
        }
    }

    private Task Rehearsal()
    {
        lock (gate)
        {
            var outdated =
                Stopwatch.GetElapsedTime(rehearsedAt) > Fresh
                || (ledger.WriteFailed && rehearsal?.IsCompletedSuccessfully == true);
            if (rehearsal is null || (rehearsal.IsCompleted && outdated))
            {
                rehearsedAt = Stopwatch.GetTimestamp();
                rehearsal = ledger.WriteFailed
                    ? RehearseAsync(RealWrite, RealBytes)
                    : RehearseAsync(SmallWrite, SmallBytes);
            }

            return rehearsal;
        }
    }

    /// <summary>Runs a statement under the lock, as a write would, and rolls it back.</summary>
    private async Task RehearseAsync(string sql, int bytes)
    {
        await using var transaction = ledger.Begin(Caller.System);
        await transaction.LockAsync();
        await transaction.Session.Connection.RunAsync(sql, RandomNumberGenerator.GetBytes(bytes));
        ledger.WriteFailed = false;
    }
}
