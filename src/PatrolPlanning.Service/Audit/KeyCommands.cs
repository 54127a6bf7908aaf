using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

internal static class KeyCommands
{
    /// <summary>Makes the key on the first start. A log that was signed with a key that is not here stops the start.</summary>
    public static Task EnsureAsync(Ledger ledger) => ledger.WriteAsync(Caller.System, async writing =>
        {
            await RequireKeysAsync(writing.Session.Connection, ledger.Keys);
            return ledger.Keys.IsEmpty ? Add(ledger, writing) : Answer.Ok("");
        });

    public static async Task RequireKeysAsync(Npgsql.NpgsqlConnection connection, KeyRing keys)
    {
        if (
            await Checkpoint.StoredAsync(connection, 1) is [var newest]
            && !keys.All().Exists(key => key.Public.Id == newest.KeyId)
        )
            throw new BadInputException(
                "--data",
                "This database's audit log was signed with a key that is not in this folder. Give the folder that holds its keys; if they are lost, run `patrol audit rotate-key`."
            );
    }

    public static async Task<PublicKey> RotateAsync(Ledger ledger, Caller caller) =>
        (await ledger.WriteAsync(caller, writing => Task.FromResult(Add(ledger, writing)))).As<PublicKey>();

    private static Answer Add(Ledger ledger, Writing writing)
    {
        var key = ledger.Keys.Add().Public;
        writing.Note("KeyMade", key);
        writing.SignCheckpoint();
        return Answer.Ok(key);
    }
}
