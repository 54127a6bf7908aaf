using System.Data;
using Marten;
using Npgsql;

namespace PatrolPlanning.Service.Core.Storage;

/// <summary>
/// The database as of one moment, for SQL and for Marten alike, so that a write never looks like a fault.
/// </summary>
internal sealed record Snapshot(NpgsqlConnection Connection, IQuerySession Session)
{
    public static async Task<T> ReadAsync<T>(IDocumentStore store, Func<Snapshot, Task<T>> read)
    {
        await using var connection = await store.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await using var session = store.QuerySession(Marten.Services.SessionOptions.ForTransaction(transaction));
        return await read(new Snapshot(connection, session));
    }
}
