using System.Net.Sockets;
using Npgsql;

namespace PatrolPlanning.Service.Storage;

/// <summary>Tells a database that is away, full or read-only, which passes, from a fault in this program, which does not.</summary>
internal static partial class Outage
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    /// <summary>Repeats a task until the database is back. It is tried once even if <paramref name="cancel"/> is set.</summary>
    public static async Task<T> OutlastAsync<T>(Func<Task<T>> task, ILogger logger, CancellationToken cancel)
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                return await task();
            }
            catch (Exception error) when (Is(error))
            {
                if (tries == 0)
                    logger.DatabaseUnavailable(error.GetBaseException().Message);
            }

            await Task.Delay(BetweenTries, cancel);
        }
    }

    public static Task OutlastAsync(Func<Task> task, ILogger logger, CancellationToken cancel) =>
        OutlastAsync(
            async () =>
            {
                await task();
                return true;
            },
            logger,
            cancel
        );

    public static bool Is(Exception? error) =>
        error switch
        {
            null => false,

            // Connection lost; read-only; ended for being idle; out of disk or memory; shutting down; I/O error.
            PostgresException postgres => postgres.SqlState
                is ['0', '8', ..]
                    or "25006"
                    or "25P03"
                    or ['5', '3' or '7' or '8', ..]
                || postgres.IsTransient,
            NpgsqlException or SocketException or TimeoutException => true,
            AggregateException many => many.InnerExceptions.Any(Is),
            _ => Is(error.InnerException),
        };

    [LoggerMessage(Level = LogLevel.Warning, Message = "The database is unavailable: {Why}")]
    public static partial void DatabaseUnavailable(this ILogger logger, string why);
}
