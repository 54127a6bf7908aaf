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
}
