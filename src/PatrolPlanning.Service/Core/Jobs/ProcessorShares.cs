namespace PatrolPlanning.Service.Core.Jobs;

/// <summary>
/// Divides this process's processor time equally among the steps that are running. Unlike time by the clock, a step's
/// share does not grow because the machine is busy.
/// </summary>
internal sealed class ProcessorShares
{
    private readonly Lock gate = new();
    private TimeSpan divided;
    private TimeSpan eachShare;
    private int running;

    public Share Join() => new(this, Settle(joining: 1));

    private TimeSpan Settle(int joining)
    {
        lock (gate)
        {
            var used = Environment.CpuUsage.TotalTime;
            if (running > 0)
                eachShare += (used - divided) / running;

            divided = used;
            running += joining;
            return eachShare;
        }
    }

    internal sealed class Share(ProcessorShares shares, TimeSpan before) : IDisposable
    {
        public TimeSpan Used => shares.Settle(joining: 0) - before;

        public void Dispose() => shares.Settle(joining: -1);
    }
}
