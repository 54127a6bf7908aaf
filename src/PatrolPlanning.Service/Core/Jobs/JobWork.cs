namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>What a running step may use: two tokens that end it, and a line of progress that pages show.</summary>
public sealed class JobWork : IDisposable
{
    private readonly CancellationTokenSource abandon;
    private readonly CancellationTokenSource stop;

    public JobWork(CancellationToken stopped, CancellationToken lost)
    {
        abandon = CancellationTokenSource.CreateLinkedTokenSource(lost);
        stop = CancellationTokenSource.CreateLinkedTokenSource(stopped, abandon.Token);
    }

    /// <summary>Finish with the best that there is so far.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>Nothing more is wanted. It always comes with <see cref="Stop"/>.</summary>
    public CancellationToken Abandon => abandon.Token;

    public string? Progress { get; set; }

    public void EndWithin(TimeSpan grace)
    {
        stop.Cancel();
        abandon.CancelAfter(grace);
    }

    public void Dispose()
    {
        stop.Dispose();
        abandon.Dispose();
    }
}
