using System.Diagnostics;

namespace PatrolPlanning.Service.Jobs;

internal enum Overrun
{
    None,

    /// <summary>It used its lane's allowance, and the next lane had no room.</summary>
    Allowance,

    /// <summary>It ran for as long as any job may.</summary>
    Deadline,
}

/// <summary>How one step's computing ended: with a result, with an error, or with neither if it was stopped.</summary>
internal sealed record StepRun(StepResult? Result, Exception? Error, Overrun Overrun, TimeSpan ProcessorTime)
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(1);

    /// <summary>Computes on a thread of its own, moving the slot on as the work outgrows each lane.</summary>
    public static async Task<StepRun> OfAsync(
        JobStep step,
        JobWork work,
        Lanes.Slot slot,
        ProcessorShares shares,
        TimeSpan deadline
    )
    {
        using var share = shares.Join();
        var started = Stopwatch.GetTimestamp();
        var computing = Task.Factory.StartNew(
            () => step(work),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var overrun = Overrun.None;
        while (overrun == Overrun.None && await Task.WhenAny(computing, Task.Delay(Glance)) != computing)
        {
            if (Stopwatch.GetElapsedTime(started) > deadline)
                overrun = Overrun.Deadline;
            else if (
                !work.Stop.IsCancellationRequested
                && share.Used > Lanes.AllowanceIn(slot.Lane)
                && !slot.TryMoveOn()
            )
                overrun = Overrun.Allowance;
        }

        if (overrun != Overrun.None)
            work.EndWithin(TimeToFinish);

        try
        {
            return new StepRun(await computing, Error: null, overrun, share.Used);
        }
        catch (Exception error)
        {
            return new StepRun(Result: null, error is OperationCanceledException ? null : error, overrun, share.Used);
        }
    }
}
