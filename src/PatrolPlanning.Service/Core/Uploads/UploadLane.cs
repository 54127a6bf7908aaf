using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Core.Uploads;

/// <summary>A few turns at reading one kind of file. The wait for a turn and the turn both have an end.</summary>
internal sealed class UploadLane(int turns, TimeSpan longestWait, TimeSpan longestTurn) : IDisposable
{
    private readonly SemaphoreSlim free = new(turns);

    /// <param name="work">Must end when its token is cancelled: the turn is over, or the sender has gone.</param>
    public async Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken aborted)
    {
        if (!await free.WaitAsync(longestWait, aborted))
            throw UploadRoom.Busy();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        try
        {
            stop.CancelAfter(longestTurn);
            return await work(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !aborted.IsCancellationRequested)
        {
            var seconds = longestTurn.TotalSeconds;
            throw new BadInputException("file", $"It was not read within {seconds} seconds. Split it, or send CSV.");
        }
        finally
        {
            free.Release();
        }
    }

    public void Dispose() => free.Dispose();
}
