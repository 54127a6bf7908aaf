using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Commands;

/// <summary>Signs a checkpoint on request, and every five minutes in which the log has grown.</summary>
internal sealed class Checkpoints(Ledger ledger, ILogger<Checkpoints> logger) : BackgroundService
{
    private static readonly TimeSpan Pace = TimeSpan.FromMinutes(5);

    /// <summary>A checkpoint of the whole log: the newest, or a new one if the log has grown since.</summary>
    public static async Task<Checkpoint> LatestAsync(Ledger ledger) =>
        await CurrentAsync(ledger) ?? await SignAsync(ledger, Caller.System, Decision.Nothing);

    /// <summary>Commits the decision, and gives the checkpoint that ends with it.</summary>
    public static async Task<Checkpoint> SignAsync(Ledger ledger, Caller caller, Decision decision)
    {
        await using var transaction = ledger.Begin(caller);
        await transaction.CommitAsync(decision.SignCheckpoint());
        return transaction.Signed ?? throw new InvalidOperationException("The checkpoint was not signed.");
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Pace, ledger.Clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await LatestAsync(ledger);
            }
            catch (Exception error) when (Outage.Is(error))
            {
                logger.DatabaseUnavailable(error.GetBaseException().Message);
            }
        }
    }

    private static async Task<Checkpoint?> CurrentAsync(Ledger ledger)
    {
        await using var connection = await ledger.Store.ConnectAsync();
        var size = await connection.ValueAsync<long>("select max(index) + 1 from patrol.audit_records");
        var newest = (await Checkpoint.StoredAsync(connection, most: 1)).FirstOrDefault();
        return newest?.Size == size && newest.KeyId == ledger.Keys.Current().Public.Id ? newest : null;
    }
}
