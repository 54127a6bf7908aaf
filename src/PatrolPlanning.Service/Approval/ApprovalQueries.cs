using Marten;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Planning;

namespace PatrolPlanning.Service.Approval;

/// <summary>An iteration that awaits this person's approval, with the overrides that they should read first.</summary>
internal sealed record WaitingReview(
    string PlanId,
    string Name,
    int Iteration,
    IterationSummary Summary,
    IReadOnlyList<RequirementOverride> Overrides
);

internal sealed record ScheduleInForce(
    string Precinct,
    DateOnly On,
    string PlanId,
    int Iteration,
    string Name,
    Deployment Deployment,
    ApprovalState Approval,
    PlanResult Result
);

internal static class ApprovalQueries
{
    public static async Task<List<WaitingReview>> WaitingForAsync(IQuerySession session, Caller caller)
    {
        if (!caller.Has(Role.Approver))
            return [];
        var awaiting = await session.Query<IterationView>().Where(view => view.Awaiting).ToListAsync();
        var plans = (
            await session.LoadManyAsync<PlanView>(awaiting.Select(view => view.PlanId).Distinct())
        ).ToDictionary(plan => plan.Id);
        return
        [
            .. awaiting
                .Where(view => ApprovalRules.CannotApprove(plans[view.PlanId], view.Summary, caller.Name) is null)
                .OrderBy(view => view.Approval.Submissions[^1].At)
                .Select(view => new WaitingReview(
                    view.PlanId,
                    view.Plan.Name,
                    view.Iteration,
                    view.Summary,
                    view.Plan.Requirements.Overrides
                )),
        ];
    }

    public static async Task<List<Deployment>> DeploymentsOfAsync(IQuerySession session, IterationView view) =>
        [
            .. (await PrecinctView.FindAsync(session, view.Plan.Precinct ?? ""))?.Deployments.Where(made =>
                made.PlanId == view.PlanId && made.Iteration == view.Iteration
            ) ?? [],
        ];

    /// <summary>On that date, or else today in the time zone of the plan that was deployed there last.</summary>
    public static async Task<ScheduleInForce?> InForceAsync(
        IQuerySession session,
        ApprovalCommands approvals,
        string name,
        DateOnly? on
    )
    {
        if (await PrecinctView.FindAsync(session, name) is not { Deployments: [.., var last] } precinct)
            return null;
        var date = on
            ?? approvals.Today((await IterationView.LoadAsync(session, last.PlanId, last.Iteration))?.Plan.TimeZone);
        return
            precinct.InForce(date) is { } deployment
            && await IterationView.LoadAsync(session, deployment.PlanId, deployment.Iteration)
                is { Result: { } result } view
            ? new ScheduleInForce(
                precinct.Name,
                date,
                view.PlanId,
                view.Iteration,
                view.Plan.Name,
                deployment,
                view.Approval,
                result
            )
            : null;
    }
}
