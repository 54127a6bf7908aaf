using System.Net.Sockets;
using Npgsql;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Cli.Postgres;

/// <summary>The database that the environment names, by a connection string or a postgres:// address.</summary>
internal static class ConfiguredDatabase
{
    public const string Variable = "PATROL_DATABASE";

    /// <summary>Gives the connection string, once the database has answered.</summary>
    public static async Task<string> ReachAsync(string configured)
    {
        try
        {
            var settings = Parse(configured).ConnectionString;
            var unpooled = new NpgsqlConnectionStringBuilder(settings) { Pooling = false };
            await using var connection = new NpgsqlConnection(unpooled.ConnectionString);
            await connection.OpenAsync();
            return settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The library's message may quote the string, and with it the password.
            throw new BadInputException(
                Variable,
                "It is not a connection string. Write Host=…;Database=…;Username=…;Password=… "
                    + "or postgres://user:password@host/database."
            );
        }
        catch (Exception error) when (error is NpgsqlException or SocketException)
        {
            throw new BadInputException(
                Variable,
                $"The database cannot be reached: {error.Message.TrimEnd('.')}. "
                    + "Check that it runs, and check the host, name and password."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder Parse(string configured)
    {
        if (
            !configured.StartsWith("postgres", StringComparison.Ordinal)
            || !Uri.TryCreate(configured, UriKind.Absolute, out var url)
        )
            return new NpgsqlConnectionStringBuilder(configured);

        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.Host,
            Port = url.Port < 0 ? NpgsqlConnection.DefaultPort : url.Port,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var option in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            // libpq's ssl_mode=verify-full is Npgsql's SslMode=VerifyFull.
            var pair = option.Split('=', 2);
            var name = pair[0].Replace("_", "", StringComparison.Ordinal);
            settings[name] = Uri.UnescapeDataString(pair[^1]).Replace("verify-", "verify", StringComparison.Ordinal);
        }

        return settings;
    }
}
