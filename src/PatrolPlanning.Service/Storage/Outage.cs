using System.Net.Sockets;
using Npgsql;

namespace PatrolPlanning.Service.Storage;

/// <summary>Tells a database that is away, full or read-only, which passes, from a fault in this program, which does not.</summary>
internal static partial class Outage
{
    public static bool Is(Exception? error) => error switch
    {
        null => false,

        // Connection lost; read-only; out of disk or memory; shutting down; I/O error.
        PostgresException postgres => postgres.SqlState is ['0', '8', ..] or "25006" or ['5', '3' or '7' or '8', ..] || postgres.IsTransient,
        NpgsqlException or SocketException or TimeoutException => true,
        AggregateException many => many.InnerExceptions.Any(Is),
        _ => Is(error.InnerException),
    };

    [LoggerMessage(Level = LogLevel.Warning, Message = "The database is unavailable: {Why}")]
    public static partial void DatabaseUnavailable(this ILogger logger, string why);
}
