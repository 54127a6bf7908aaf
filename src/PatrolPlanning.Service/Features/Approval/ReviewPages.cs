using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Approval;

internal sealed record ReviewModel(
    PlanView Plan,
    IterationView Iteration,
    ScheduleInForce? InForce,
    IReadOnlyList<Deployment> Timeline,
    DateOnly Today
)
{
    /// <summary>Who did what, oldest first.</summary>
    public IEnumerable<(string What, Signature By)> Steps()
    {
        var approval = Iteration.Approval;
        (string What, Signature By)[] steps =
        [
            .. approval.Submissions.Select(by => ("submitted it", by)),
            .. approval.Comments.Select(by => ("commented", by)),
            .. approval.Approvals.Select(by => ("approved it", by)),
            .. new[] { approval.Rejection }.OfType<Signature>().Select(by => ("rejected it", by)),
        ];
        return steps.OrderBy(step => step.By.At);
    }

    public string StateOf(Deployment deployment)
    {
        if (!deployment.Holds)
            return deployment.Cancelled is null ? "replaced" : "cancelled";

        if (deployment.EffectiveFrom > Today)
            return "pending";

        return deployment.Number == InForce?.Deployment.Number ? "in force" : "past";
    }
}

internal static class ReviewPages
{
    private const string Route = PlanRoutes.OneIteration + "/review";

    public static void MapReview(this RouteGroupBuilder pages)
    {
        pages.MapGet(Route, ShowAsync);

        // The commands check the role that each step needs, and record a refused approval.
        pages.MapForm(Route, DecideAsync).For(Role.Planner, Role.Approver);
    }

    private static async Task<IResult> DecideAsync(PageRequest page, int n, TimeProvider clock)
    {
        var (_, iteration) = await page.OpenPlanAsync(n);
        var reply = await page.TryCommandAsync(() => CommandFrom(page, iteration));
        return reply is null ? await ShowAsync(page, n, clock) : Results.Redirect(page.Context.Request.Path);
    }

    private static LedgerCommand CommandFrom(PageRequest page, IterationView iteration)
    {
        var caller = page.Caller;
        var id = iteration.PlanId;
        var n = iteration.Iteration;
        Reason Why() => new(page["reason"]);
        return page["step"].Split(' ') switch
        {
            ["submit"] => new Submit(caller, id, n, Why()),
            ["withdraw"] => new Withdraw(caller, id, n, Why()),
            ["comment" or ""] => new Comment(caller, id, n, Why()),
            ["approve"] => new Approve(caller, id, n, Why(), page["digest"], Reason.IfGiven(page["waiver"], "waiver")),
            ["reject"] => new Reject(caller, id, n, Why(), page["digest"]),
            ["deploy"] => new Deploy(
                caller,
                id,
                n,
                Api.Date(page["from"], "In force from"),
                Reason.IfGiven(page["reason"]),
                page.Whole("replaces")
            ),
            ["cancel", var text] when int.TryParse(text, out var number) => new CancelDeployment(
                caller,
                iteration.Plan.Precinct ?? "",
                number,
                Why()
            ),
            _ => throw new BadInputException("step", "Use one of the page's buttons."),
        };
    }

    private static async Task<IResult> ShowAsync(PageRequest page, int n, TimeProvider clock)
    {
        var (plan, iteration) = await page.OpenPlanAsync(n);
        var today = clock.TodayIn(iteration.Plan.TimeZone);
        var precinct = await PrecinctView.FindAsync(page.Session, iteration.Plan.Precinct ?? "");
        var inForce = await ScheduleInForce.OnAsync(page.Session, precinct, today);
        page.Suggest("from", $"{today.AddDays(1):O}");
        var model = new ReviewModel(plan, iteration, inForce, precinct?.Deployments ?? [], today);
        return page.Show("Features/Approval/Review", model);
    }
}
