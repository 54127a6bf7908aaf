namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// The cost model of the queue kernel, in units of about a second. Time limits count this work and read no clock, so
/// changing a constant changes where a limited search stops, and with that its answer.
/// </summary>
internal static class QueueCost
{
    private const double SecondsPerSeries = 3e-6;
    private const double SecondsPerStateStep = 4e-10;

    /// <summary>Setting up a state costs as much as this many more steps.</summary>
    private const double SetUpInSteps = 20;

    /// <summary>Starting a step costs as much as this many more states.</summary>
    private const int SetUpInStates = 20;

    /// <summary>One slot's series. Each traced measure costs as much again as the series itself.</summary>
    public static double OfSeries(int steps, int states, int tracedMeasures)
    {
        var sweeps = 1 + tracedMeasures;
        var perSweep = SecondsPerStateStep * (steps + SetUpInSteps) * (states + SetUpInStates);
        return (SecondsPerSeries * sweeps) + (perSweep * sweeps);
    }
}
