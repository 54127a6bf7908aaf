using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Service.Core.Events;

/// <summary>
/// Who acts, and when. The ledger gives it under its lock, so no request chooses its own actor or time.
/// </summary>
public sealed record EventStamp(Caller Caller, DateTimeOffset At)
{
    public T On<T>(T recorded)
        where T : RecordedEvent => recorded with { Actor = Caller.Name, At = At };

    public T On<T>(T recorded, string planId, int iteration, string reason)
        where T : RecordedEvent => On(recorded) with { PlanId = planId, Iteration = iteration, Reason = reason };
}
