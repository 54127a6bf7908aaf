using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Views;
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

        var awaiting = new List<IterationView>();
        var planById = new Dictionary<string, PlanView>();
        foreach (
            var id in await session
                .Query<IterationView>()
                .Where(view => view.Awaiting)
                .Select(view => view.Id)
                .ToListAsync()
        )
        {
            try
            {
                if (
                    await session.LoadCheckedAsync<IterationView>(id) is { Awaiting: true } view
                    && await PlanView.LoadAsync(session, view.PlanId) is { } plan
                )
                {
                    awaiting.Add(view);
                    planById[plan.Id] = plan;
                }
            }
            catch (BrokenHistoryException)
            {
                // It cannot be reviewed, and the list of plans says why.
            }
        }

        var mine = awaiting
            .Where(view => ApprovalRules.CannotApprove(planById[view.PlanId], view.Summary, caller.Name) is null)
            .OrderBy(view => view.Approval.Submissions[^1].At);
        return [.. mine.Select(Of)];
    }

    private static WaitingReview Of(IterationView view) =>
        new(view.PlanId, view.Plan.Name, view.Iteration, view.Summary, view.Plan.Requirements.Overrides);
}
