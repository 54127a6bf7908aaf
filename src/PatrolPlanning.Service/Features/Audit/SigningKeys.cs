using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>
/// Making keys. That writes files, so it is no pure decision, but it holds the ledger's lock as one does.
/// </summary>
internal static class SigningKeys
{
    public const string Note = "KeyMade";

    /// <summary>
    /// Makes the key on the first start. A log that was signed with a key that is not here stops the start.
    /// </summary>
    public static async Task EnsureAsync(Ledger ledger)
    {
        await using var transaction = ledger.Begin(Caller.System);
        await transaction.LockAsync();
        await RequireAsync(transaction.Session.Connection, ledger.Keys);
        if (ledger.Keys.IsEmpty)
            await AddAsync(ledger.Keys, transaction);
    }

    public static async Task RequireAsync(NpgsqlConnection connection, KeyRing keys)
    {
        var newest = (await Checkpoint.StoredAsync(connection, most: 1)).FirstOrDefault();
        if (newest is null || keys.PublicKeys().Exists(key => key.Id == newest.KeyId))
            return;

        throw new BadInputException(
            "--data",
            "This database's audit log was signed with a key that is not in this folder. "
                + "Give the folder that holds its keys; if they are lost, run `patrol audit rotate-key`."
        );
    }

    public static async Task<PublicKey> RotateAsync(Ledger ledger, Caller caller)
    {
        await using var transaction = ledger.Begin(caller);
        await transaction.LockAsync();
        return await AddAsync(ledger.Keys, transaction);
    }

    private static async Task<PublicKey> AddAsync(KeyRing keys, LedgerTransaction transaction)
    {
        var key = keys.Add().Public;
        await transaction.CommitAsync(Decision.Nothing.Note(new AuditNote(Note, key)).SignCheckpoint());
        return key;
    }
}
