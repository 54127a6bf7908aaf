using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Approval;

/// <summary>An iteration that awaits this person's approval, with the overrides that they should read first.</summary>
internal sealed record WaitingReview(
    string PlanId,
    string Name,
    int Iteration,
    IterationSummary Summary,
    IReadOnlyList<RequirementOverride> Overrides
)
{
    /// <summary>The oldest first.</summary>
    public static async Task<List<WaitingReview>> ForAsync(IQuerySession session, Caller caller)
    {
        if (!caller.Has(Role.Approver))
            return [];

        var awaiting = await session.Query<IterationView>().Where(view => view.Awaiting).ToListAsync();
        var plans = await session.LoadManyAsync<PlanView>(awaiting.Select(view => view.PlanId).Distinct());
        var planById = plans.ToDictionary(plan => plan.Id);
        var mine = awaiting
            .Where(view => ApprovalRules.CannotApprove(planById[view.PlanId], view.Summary, caller.Name) is null)
            .OrderBy(view => view.Approval.Submissions[^1].At);
        return [.. mine.Select(Of)];
    }

    private static WaitingReview Of(IterationView view) =>
        new(view.PlanId, view.Plan.Name, view.Iteration, view.Summary, view.Plan.Requirements.Overrides);
}
