using System.Globalization;
using Npgsql;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

/// <summary>A signed statement that at this time the log had this many records and this root.</summary>
internal sealed record Checkpoint
{
    public required long Size { get; init; }

    public required string Root { get; init; }

    public required string Time { get; init; }

    public required string KeyId { get; init; }

    public required string Signature { get; init; }

    private string Statement => $"patrol-checkpoint/1\n{Size}\n{Root}\n{Time}\n";

    public static Checkpoint Signed(long size, byte[] root, DateTimeOffset time, SigningKey key)
    {
        var unsigned = new Checkpoint
        {
            Size = size,
            Root = Convert.ToHexStringLower(root),
            Time = time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture),
            KeyId = key.Public.Id,
            Signature = "",
        };
        return unsigned with { Signature = key.Sign(unsigned.Statement) };
    }

    /// <summary>The newest first.</summary>
    public static ValueTask<List<Checkpoint>> StoredAsync(NpgsqlConnection connection, int most) =>
        connection.ListAsync(
            "select size, root, time, key_id, signature from patrol.audit_checkpoints order by size desc, time desc limit $1",
            row => new Checkpoint
            {
                Size = row.GetInt64(0),
                Root = row.GetString(1),
                Time = row.GetString(2),
                KeyId = row.GetString(3),
                Signature = row.GetString(4),
            },
            most
        );

    /// <summary>A checkpoint of the whole log: the newest, or a new one if the log has grown since.</summary>
    public static async Task<Checkpoint> LatestAsync(Ledger ledger)
    {
        await using (var connection = await ledger.Store.ConnectAsync())
        {
            var size = await connection.ValueAsync<long>("select max(index) + 1 from patrol.audit_records");
            if (
                await StoredAsync(connection, 1) is [var newest]
                && newest.Size == size
                && newest.KeyId == ledger.Keys.Current().Public.Id
            )
                return newest;
        }

        return (
            await ledger.WriteAsync(Caller.System, writing => Task.FromResult(Answer.Ok(writing.SignCheckpoint())))
        ).As<Checkpoint>();
    }

    public bool IsSignedBy(IEnumerable<PublicKey> keys) =>
        keys.Any(key => key.Id == KeyId && key.Signed(Statement, Signature));
}

/// <summary>Signs a checkpoint every five minutes in which the log has grown.</summary>
internal sealed class CheckpointTimer(Ledger ledger, TimeProvider clock, ILogger<CheckpointTimer> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(5), clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Checkpoint.LatestAsync(ledger);
            }
            catch (Exception error) when (Outage.Is(error))
            {
                logger.DatabaseUnavailable(error.GetBaseException().Message);
            }
        }
    }
}
