using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>A look at the jobs table twice a second, which no error ends.</summary>
internal abstract class Sweeper(ILogger logger) : BackgroundService
{
    protected static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(500);

    protected ILogger Logger => logger;

    protected abstract Task SweepAsync(CancellationToken cancel);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Pace);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await SweepAsync(stoppingToken);
            }
            catch (Exception error) when (error is OperationCanceledException || Outage.Is(error))
            {
                // Requests and running jobs report an outage; twice a second would flood the log.
            }
            catch (Exception error)
            {
                logger.SweepFailed(error);
            }
        }
    }
}
