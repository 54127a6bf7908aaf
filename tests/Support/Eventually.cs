using System.Diagnostics;
using System.Net.Sockets;

namespace PatrolPlanning.Tests.Support;

/// <summary>Waits for what other processes bring about. The limit only ends a test that would hang.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static async Task<T> FoundAsync<T>(Func<Task<T?>> look, string what)
        where T : class
    {
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < Patience)
        {
            if (await look() is { } found)
                return found;

            await pace.WaitForNextTickAsync();
        }

        throw new TimeoutException($"This never happened: {what}.");
    }

    public static Task TrueAsync(Func<Task<bool>> holds, string what) =>
        FoundAsync(async () => await holds() ? what : null, what);

    /// <summary>Repeats a request while the service is down or says 503, as a client should.</summary>
    public static Task<Reply> AnsweredAsync(Func<Task<Reply>> request) =>
        FoundAsync(
            async () =>
            {
                try
                {
                    var reply = await request();
                    return reply.Status is 503 or 429 ? null : reply;
                }
                catch (Exception error) when (error is HttpRequestException or IOException or SocketException)
                {
                    return null;
                }
            },
            "the service answers"
        );
}
