using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Service.Features.Planning;

public sealed record OpenPlan(Caller Caller, string PlanId, Plan Plan, Reason Reason) : LedgerCommand(Caller)
{
    /// <summary>Checks the plan, which must not be left until the lock is held, and gives it a new id.</summary>
    public static OpenPlan Of(Caller caller, Plan plan, string? reason)
    {
        var why = new Reason(reason ?? "A new plan");
        PlanRules.Enforce(plan);
        return new OpenPlan(caller, Guid.CreateVersion7().ToString(), plan, why);
    }
}

public sealed record PlanOpened(Plan Plan) : IterationBegun(Plan)
{
    public override string Tell() => ActorDid("opened the plan");
}

internal sealed record IterationStarted(string Id, int Iteration);

public static class OpenPlanHandler
{
    public static async Task<(JobQuota, EventStamp)> LoadAsync(
        OpenPlan command,
        LedgerTransaction ledger,
        ServiceSettings settings
    )
    {
        var stamp = await ledger.LockAsync();
        return (await JobQuota.OfAsync(ledger.Session, command.Caller, settings), stamp);
    }

    public static Decision Handle(OpenPlan command, JobQuota quota, EventStamp stamp)
    {
        if (quota.Refusal is { } refusal)
            return refusal;

        var opened = stamp.On(new PlanOpened(command.Plan), command.PlanId, iteration: 1, command.Reason.Text);
        return IterationJobs.Begin(opened, stamp);
    }
}
