namespace PatrolPlanning.Engine.Queueing;

/// <summary>What a target limits. Each has one <see cref="Plans.TargetKind"/>, which holds its formulas.</summary>
internal enum MeasureKind
{
    Delay,
    Queue,
    MeanQueue,
    FreeCars,
    BusyShare,
    Answered,

    /// <summary>
    /// The share of a priority reached in time. A plan may have several, so it has no one target kind.
    /// </summary>
    InTime,

    /// <summary>The mean minutes to reach a priority, likewise.</summary>
    MeanResponse,
}
