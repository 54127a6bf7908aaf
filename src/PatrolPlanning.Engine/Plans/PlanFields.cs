namespace PatrolPlanning.Engine.Plans;

/// <summary>The fields of every constraint and every target, in the order in which a form shows them.</summary>
internal static class PlanFields
{
    public static IReadOnlyList<PlanField> OfConstraints { get; } =
    [
        .. Constraints
            .KindsLedBy("maxCars", "maxStartTimes", "minCarsPerTour", "maxCarsAtOnce")
            .Select(kind => kind.Field),
    ];

    public static IReadOnlyList<PlanField> OfTargets { get; } =
    [
        .. Requirements
            .KindsLedBy("maxDelayProbability", "answerWithin", "minFreeCars", "maxBusyShare")
            .SelectMany(kind => kind.Fields),
    ];
}
