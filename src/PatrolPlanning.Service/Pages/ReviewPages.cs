using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Planning;

namespace PatrolPlanning.Service.Pages;

internal sealed record ReviewModel(
    PlanView Plan,
    IterationView Iteration,
    ScheduleInForce? InForce,
    IReadOnlyList<Deployment> Timeline,
    DateOnly Today
);

internal static class ReviewPages
{
    private const string Route = "/plans/{id}/iterations/{n:int}/review";

    public static void MapReview(this RouteGroupBuilder pages)
    {
        pages.MapGet(Route, ShowAsync);

        // The commands check the role that each step needs, and record a refused approval.
        pages
            .MapPost(Route, (Visit visit, string id, int n, ApprovalCommands approvals) => visit.PostedAsync(async () =>
                {
                    var (caller, reason, (_, iteration)) = (visit.Caller, visit["reason"], await visit.OpenAsync(n));
                    var done = await visit.TryAsync(() =>
                        visit["step"].Split(' ') switch
                        {
                            ["submit"] => approvals.SubmitAsync(caller, id, n, reason),
                            ["withdraw"] => approvals.WithdrawAsync(caller, id, n, reason),
                            ["approve"] => approvals.ApproveAsync(
                                caller,
                                id,
                                n,
                                visit["digest"],
                                reason,
                                visit["waiver"]
                            ),
                            ["reject"] => approvals.RejectAsync(caller, id, n, visit["digest"], reason),
                            ["deploy"] => approvals.DeployAsync(
                                caller,
                                id,
                                n,
                                Api.Date(visit["from"], "In force from"),
                                reason,
                                visit.Whole("replaces")
                            ),
                            ["cancel", var text] when int.TryParse(text, out var number) => approvals.CancelAsync(
                                caller,
                                iteration.Plan.Precinct ?? "",
                                number,
                                reason
                            ),
                            _ => approvals.CommentAsync(caller, id, n, reason),
                        }
                    );
                    return done is null
                        ? await ShowAsync(visit, n, approvals)
                        : Results.Redirect(visit.Context.Request.Path);
                }))
            .For(Role.Planner, Role.Approver);
    }

    private static async Task<IResult> ShowAsync(Visit visit, int n, ApprovalCommands approvals)
    {
        var (plan, iteration) = await visit.OpenAsync(n);
        var (precinct, today) = (iteration.Plan.Precinct ?? "", approvals.Today(iteration.Plan.TimeZone));
        var timeline = (await PrecinctView.FindAsync(visit.Session, precinct))?.Deployments ?? [];
        visit.Suggest([new("from", $"{today.AddDays(1):O}")]);
        return visit.Show(
            "Review",
            new ReviewModel(
                plan,
                iteration,
                await ApprovalQueries.InForceAsync(visit.Session, approvals, precinct, today),
                timeline,
                today
            )
        );
    }
}
