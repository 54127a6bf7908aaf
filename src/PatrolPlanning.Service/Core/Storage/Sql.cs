using Npgsql;

namespace PatrolPlanning.Service.Core.Storage;

/// <summary>Plain SQL, for the tables that are not Marten's. Values go in as $1, $2 and so on.</summary>
internal static class Sql
{
    public static async IAsyncEnumerable<T> StreamAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> read,
        params object[] values
    )
    {
        await using var command = Command(connection, sql, values);
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync())
            yield return read(reader);
    }

    public static ValueTask<List<T>> ListAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> read,
        params object[] values
    ) => connection.StreamAsync(sql, read, values).ToListAsync();

    public static async Task<T?> ValueAsync<T>(this NpgsqlConnection connection, string sql, params object[] values) =>
        (
            await connection.ListAsync(sql, row => row.IsDBNull(0) ? default : row.GetFieldValue<T>(0), values)
        ).FirstOrDefault();

    public static async Task RunAsync(this NpgsqlConnection connection, string sql, params object[] values)
    {
        await using var command = Command(connection, sql, values);
        await command.ExecuteNonQueryAsync();
    }

    public static async Task<NpgsqlConnection> ConnectAsync(this Marten.IDocumentStore store)
    {
        var connection = store.Storage.Database.CreateConnection();
        await connection.OpenAsync();
        return connection;
    }

    private static NpgsqlCommand Command(NpgsqlConnection connection, string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in values)
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        return command;
    }
}
