using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

internal sealed record PlanModel(PlanView Plan, IterationView Iteration, Job? Job, DateTimeOffset? AsOf);

/// <summary>A plan's own page, and what its other pages share.</summary>
internal static class PlanPages
{
    public const string Changes = "/Features/Planning/Pages/_Changes.cshtml";
    public const string Slots = "/Features/Planning/Pages/_Slots.cshtml";
    public const string Status = "/Features/Planning/Pages/_Status.cshtml";
    public const string Verdict = "/Features/Planning/Pages/_Verdict.cshtml";

    private const string View = "Features/Planning/Pages/Plan";

    // The form gives a minute on the server's clock, and means its end.
    private static readonly TimeSpan RestOfMinute = TimeSpan.FromMilliseconds(59_999);

    public static void MapPlanPages(this RouteGroupBuilder pages)
    {
        pages.MapGet("/plans/{id}", (PageRequest page) => ShowAsync(page, n: null));
        pages.MapGet(PlanRoutes.OneIteration, (PageRequest page, int n) => ShowAsync(page, n));
        pages.MapForm(PlanRoutes.OneIteration, StopAsync).For(Role.Planner);
    }

    public static string AddressOf(string planId, int iteration) => $"/plans/{planId}/iterations/{iteration}";

    /// <summary>Where to go if a command began an iteration.</summary>
    public static IResult? RedirectTo(object? reply) =>
        reply is IterationStarted started ? Results.Redirect(AddressOf(started.Id, started.Iteration)) : null;

    /// <summary>The plan and one iteration, the latest by default. It also gives the page its tabs.</summary>
    public static async Task<(PlanView Plan, IterationView Iteration)> OpenPlanAsync(
        this PageRequest page,
        int? n = null
    )
    {
        var plan = await PlanView.LoadAsync(page.Session, page.PlanId) ?? throw PageRequest.Missing("such plan");
        var iteration = await IterationView.LoadAsync(page.Session, plan.Id, n ?? plan.Iteration)
            ?? throw PageRequest.Missing("such iteration");
        page.Tabs = new PlanTabs(plan.Id, plan.Name, iteration.Iteration);
        return (plan, iteration);
    }

    private static async Task<IResult> StopAsync(PageRequest page, string id, int n)
    {
        var stopped = await page.TryCommandAsync(() =>
            new StopIteration(page.Caller, id, n, new Reason(page["reason"]))
        );
        return RedirectTo(stopped) ?? await ShowAsync(page, n);
    }

    private static async Task<IResult> ShowAsync(PageRequest page, int? n)
    {
        if (page["asOf"].Length > 0)
            return await ShowAsItWasAsync(page);

        var (plan, iteration) = await page.OpenPlanAsync(n);
        var job = await page.Session.LoadAsync<Job>(iteration.Id);
        return page.Show(View, new PlanModel(plan, iteration, job, AsOf: null));
    }

    private static async Task<IResult> ShowAsItWasAsync(PageRequest page)
    {
        var instant = new DateTimeOffset(Api.Instant(page["asOf"], "asOf").DateTime + RestOfMinute);
        var then = await PlanView.AsOfAsync(page.Session, page.PlanId, instant)
            ?? throw PageRequest.Missing("such plan at that time: it was opened later");
        var (_, now) = await page.OpenPlanAsync(then.Iteration);
        var iteration = now with { Summary = then.Iterations[^1], Result = then.Result };
        return page.Show(View, new PlanModel(then, iteration, Job: null, instant));
    }
}
