using System.Net.Sockets;
using Npgsql;

namespace PatrolPlanning.Service.Core.Storage;

/// <summary>Tells a database that is away, full or read-only, which passes, from a fault in this program.</summary>
internal static partial class Outage
{
    private const string ConnectionLost = "08";
    private const string OutOfResources = "53";
    private const string ShuttingDown = "57";
    private const string InputOrOutputFailed = "58";
    private const string EndedForIdling = "25P03";

    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    /// <summary>SQL states, or the two characters that begin a class of them.</summary>
    private static readonly string[] PassingStates =
    [
        ConnectionLost,
        OutOfResources,
        ShuttingDown,
        InputOrOutputFailed,
        EndedForIdling,
        PostgresErrorCodes.ReadOnlySqlTransaction,
    ];

    public static bool Is(Exception? error) =>
        error switch
        {
            null => false,
            PostgresException refusal => refusal.IsTransient || Passes(refusal.SqlState),
            NpgsqlException or SocketException or TimeoutException => true,
            AggregateException many => many.InnerExceptions.Any(Is),
            _ => Is(error.InnerException),
        };

    /// <summary>Repeats a task until the database is back. It is tried once even if already cancelled.</summary>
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

    [LoggerMessage(Level = LogLevel.Warning, Message = "The database is unavailable: {Why}")]
    public static partial void DatabaseUnavailable(this ILogger logger, string why);

    private static bool Passes(string state) =>
        PassingStates.Any(passing => state.StartsWith(passing, StringComparison.Ordinal));
}
