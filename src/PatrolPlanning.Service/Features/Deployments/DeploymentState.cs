using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Policies;

namespace PatrolPlanning.Service.Features.Deployments;

/// <summary>
/// What a decision about a deployment reads. The streams are folded from their events, and no view is trusted.
/// </summary>
/// <param name="Policy">Null where no admin has set one for the precinct.</param>
public sealed record DeploymentState(PlanView? Plan, PrecinctView Precinct, DateOnly Today, ApprovalPolicy? Policy)
{
    internal static async Task<(DeploymentState, EventStamp)> LockAsync(
        LedgerTransaction ledger,
        string planId,
        int iteration,
        TimeProvider clock
    )
    {
        // An iteration's precinct never changes, so it can be read before the lock.
        var plan = PlanView.Stream(planId);
        var name = (await plan.CatchUpAsync(ledger.Session))?.Find(iteration)?.Precinct ?? "";
        var precinct = await PrecinctView.StreamAsync(ledger.Session, name);
        return await LockAsync(ledger, plan, iteration, precinct, clock);
    }

    internal static async Task<(DeploymentState, EventStamp)> LockAsync(
        LedgerTransaction ledger,
        FoldedStream<PlanView> plan,
        int iteration,
        FoldedStream<PrecinctView> precinct,
        TimeProvider clock
    )
    {
        var session = ledger.Session;
        await precinct.CatchUpAsync(session);
        var (planNow, stamp) = await ledger.FoldAndLockAsync(plan);
        var precinctNow = await precinct.CatchUpAsync(session) ?? PrecinctView.Empty(precinct.Key);
        var inHand = planNow?.Find(iteration);
        var today = await PrecinctDates.AtAsync(session, precinctNow, inHand, stamp.At, clock.LocalTimeZone);
        var policy = await PolicyView.FindAsync(session, inHand?.Precinct ?? "");
        return (new DeploymentState(planNow, precinctNow, today, policy?.Policy), stamp);
    }

    internal Decision Record(PrecinctEvent recorded, int deployment)
    {
        var after = Precinct.After(recorded).Deployments.Single(made => made.Number == deployment);
        return Decision.Reply(after).Append(Precinct.Id, recorded).SignCheckpoint();
    }
}
