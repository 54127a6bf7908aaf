using Marten;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Http;
using PatrolPlanning.Service.Jobs;
using PatrolPlanning.Service.Planning;

namespace PatrolPlanning.Service.Pages;

internal sealed record HomeModel(
    List<WaitingReview> Waiting,
    List<(PrecinctView Precinct, ScheduleInForce? InForce)> Precincts,
    Page<PlanListing> Plans
);

internal sealed record PlanModel(PlanView Plan, IterationView Iteration, Job? Job, DateTimeOffset? AsOf);

internal sealed record HistoryModel(
    PlanView Plan,
    Page<HistoryEntry> Events,
    IReadOnlyList<Deployment> Deployments,
    PlanDiff? Diff
);

/// <summary>Home, a plan, and its history.</summary>
internal static class PlanPages
{
    public static void MapPlanPages(this RouteGroupBuilder pages)
    {
        pages.MapGet("/", HomeAsync);
        pages.MapGet("/plans/{id}", (Visit visit) => PlanAsync(visit, null));
        pages.MapGet("/plans/{id}/iterations/{n:int}", (Visit visit, int n) => PlanAsync(visit, n));
        pages.MapGet("/plans/{id}/history", HistoryAsync);
        pages
            .MapPost("/plans/{id}/iterations/{n:int}", (Visit visit, int n, PlanCommands plans) => visit.PostedAsync(
                    async () =>
                    {
                        var stopped = await visit.TryAsync(() =>
                            plans.StopAsync(visit.Caller, visit.PlanId, n, visit["reason"])
                        );
                        return NewPlanPages.Opened(stopped) ?? await PlanAsync(visit, n);
                    }
                ))
            .For(Role.Planner);
    }

    /// <summary>The plan and one iteration, the latest by default, for any of a plan's pages.</summary>
    public static async Task<(PlanView Plan, IterationView Iteration)> OpenAsync(this Visit visit, int? n = null)
    {
        var plan = await visit.Session.LoadAsync<PlanView>(visit.PlanId) ?? throw Visit.Missing("such plan");
        var iteration = await IterationView.LoadAsync(visit.Session, plan.Id, n ?? plan.Iteration)
            ?? throw Visit.Missing("such iteration");
        visit.Plan = (plan.Id, plan.Name, iteration.Iteration);
        return (plan, iteration);
    }

    private static async Task<IResult> HomeAsync(Visit visit, ApprovalCommands approvals)
    {
        var precincts = new List<(PrecinctView, ScheduleInForce?)>();
        foreach (
            var precinct in await visit
                .Session.Query<PrecinctView>()
                .OrderBy(precinct => precinct.Id)
                .Take(500)
                .ToListAsync()
        )
            precincts.Add(
                (precinct, await ApprovalQueries.InForceAsync(visit.Session, approvals, precinct.Name, null))
            );
        return visit.Show(
            "Home",
            new HomeModel(
                await ApprovalQueries.WaitingForAsync(visit.Session, visit.Caller),
                precincts,
                await PlanListing.PageAsync(visit.Session, new Paging(visit.Whole("page"), 25))
            )
        );
    }

    private static async Task<IResult> PlanAsync(Visit visit, int? n)
    {
        if (visit["asOf"].Length == 0)
        {
            var (plan, iteration) = await visit.OpenAsync(n);
            return visit.Show(
                "Plan",
                new PlanModel(plan, iteration, await visit.Session.LoadAsync<Job>(iteration.Id), null)
            );
        }

        // The form gives a minute on the server's clock, and means its end.
        var instant = new DateTimeOffset(PlanRoutes.Instant(visit["asOf"]).DateTime.AddSeconds(59.999));
        var then = await PlanView.FromEventsAsync(visit.Session, visit.PlanId, instant)
            ?? throw Visit.Missing("such plan at that time: it was opened later");
        var (_, now) = await visit.OpenAsync(then.Iteration);
        return visit.Show(
            "Plan",
            new PlanModel(then, now with { Summary = then.Iterations[^1], Result = then.Result }, null, instant)
        );
    }

    private static async Task<IResult> HistoryAsync(Visit visit)
    {
        var (plan, _) = await visit.OpenAsync();
        var (from, to) = (visit.Whole("from") ?? Math.Max(1, plan.Iteration - 1), visit.Whole("to") ?? plan.Iteration);
        visit.Suggest([new("from", $"{from}"), new("to", $"{to}")]);
        var diff =
            (
                await IterationView.LoadAsync(visit.Session, plan.Id, from),
                await IterationView.LoadAsync(visit.Session, plan.Id, to)
            )
                is ({ } before, { } after)
            && from != to
                ? PlanDiff.Of(before, after)
                : null;
        var streams = new HashSet<string>();
        foreach (var name in plan.Iterations.Select(iteration => iteration.Precinct).OfType<string>().Distinct())
            streams.Add(await PrecinctView.StreamOfAsync(visit.Session, name));
        var precincts = await visit.Session.LoadManyAsync<PrecinctView>(streams);
        var events = await HistoryEntry.PageAsync(visit.Session, plan.Id, new Paging(visit.Whole("page"), 200));
        return visit.Show(
            "History",
            new HistoryModel(
                plan,
                events,
                [.. precincts.SelectMany(precinct => precinct.Deployments).Where(made => made.PlanId == plan.Id)],
                diff
            )
        );
    }
}
