using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Studies;

namespace PatrolPlanning.Service.Storage;

/// <summary>What every event carries. <see cref="Writing"/> fills it in, so no request can choose its own actor or time.</summary>
internal abstract record Recorded
{
    public string PlanId { get; init; } = "";

    public int Iteration { get; init; }

    public string Actor { get; init; } = "";

    public DateTimeOffset At { get; init; }

    public string Reason { get; init; } = "";
}

/// <summary>The stored name of each event. Names are permanent: databases and bundles hold them.</summary>
internal static class EventNames
{
    public static IReadOnlyDictionary<string, Type> Types { get; } =
        new Dictionary<string, Type>
        {
            ["PlanOpened"] = typeof(PlanOpened),
            ["RequirementsSet"] = typeof(RequirementsSet),
            ["ConstraintsRevised"] = typeof(ConstraintsRevised),
            ["PlanRevised"] = typeof(PlanRevised),
            ["ScheduleProposed"] = typeof(ScheduleProposed),
            ["StopRequested"] = typeof(StopRequested),
            ["ScheduleSolved"] = typeof(ScheduleSolved),
            ["NoScheduleExists"] = typeof(NoScheduleExists),
            ["SolveFailed"] = typeof(SolveFailed),
            ["EvaluationRecorded"] = typeof(EvaluationRecorded),
            ["Submitted"] = typeof(Submitted),
            ["Withdrawn"] = typeof(Withdrawn),
            ["Commented"] = typeof(Commented),
            ["Approved"] = typeof(Approved),
            ["Rejected"] = typeof(Rejected),
            ["StudyRequested"] = typeof(StudyRequested),
            ["StudyRecorded"] = typeof(StudyRecorded),
            ["StudyFailed"] = typeof(StudyFailed),
            ["ScheduleDeployed"] = typeof(ScheduleDeployed),
            ["DeploymentCancelled"] = typeof(DeploymentCancelled),
        };

    public static List<Type> OfPlans =>
        [.. Types.Values.Except([typeof(ScheduleDeployed), typeof(DeploymentCancelled)])];

    public static string Of(Recorded recorded) => Types.Single(pair => pair.Value == recorded.GetType()).Key;
}
