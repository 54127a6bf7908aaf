using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Planning;

/// <summary>The first event of an iteration. It holds the whole plan, so an iteration can be read without those before it.</summary>
internal abstract record IterationBegun(Plan Plan) : Recorded
{
    public IReadOnlyList<Change> Changes { get; init; } = [];
}

internal sealed record PlanOpened(Plan Plan) : IterationBegun(Plan);

internal sealed record RequirementsSet(Plan Plan) : IterationBegun(Plan);

internal sealed record ConstraintsRevised(Plan Plan) : IterationBegun(Plan);

/// <summary>Any parts of the plan changed at once.</summary>
internal sealed record PlanRevised(Plan Plan) : IterationBegun(Plan);

/// <summary>A hand-made schedule, to be evaluated and not solved.</summary>
internal sealed record ScheduleProposed(Plan Plan, Schedule Schedule) : IterationBegun(Plan);

/// <summary>The iteration ends within seconds, with the best schedule so far or as failed.</summary>
internal sealed record StopRequested : Recorded;

internal sealed record ScheduleSolved(Schedule Schedule, Proof Proof) : Recorded;

internal sealed record NoScheduleExists(NoSchedule Why, string EngineVersion) : Recorded;

internal sealed record SolveFailed(string Message, string EngineVersion) : Recorded;

internal sealed record EvaluationRecorded(PlanResult Result, string Digest, string EngineVersion) : Recorded;
