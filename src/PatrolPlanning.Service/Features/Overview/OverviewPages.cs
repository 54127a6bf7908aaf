using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Features.Approval;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Notices;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Overview;

internal sealed record PrecinctToday(PrecinctView Precinct, ScheduleInForce? InForce)
{
    public Deployment? NextChange =>
        Precinct
            .Deployments.Where(made => made.Holds && (InForce is null || made.EffectiveFrom > InForce.On))
            .MinBy(made => made.EffectiveFrom);
}

internal sealed record HomeModel(
    List<WaitingReview> Waiting,
    List<PrecinctToday> Precincts,
    Page<PlanListing> Plans,
    Page<NoticeView> Notices
);

internal sealed record HistoryModel(
    PlanView Plan,
    Page<RecordedEvent> Events,
    IReadOnlyList<Deployment> Deployments,
    PlanDiff? Diff
);

/// <summary>The pages that draw on several features and change nothing: home, and a plan's history.</summary>
internal static class OverviewPages
{
    private const int MostPrecincts = 500;
    private const int PlansPerPage = 25;
    private const int EventsPerPage = 200;

    public static void MapOverview(this RouteGroupBuilder pages)
    {
        pages.MapGet("/", HomeAsync);
        pages.MapGet("/plans/{id}/history", HistoryAsync);
    }

    private static async Task<IResult> HomeAsync(PageRequest page, TimeProvider clock)
    {
        var session = page.Session;
        var precincts = new List<PrecinctToday>();
        foreach (
            var precinct in await session
                .Query<PrecinctView>()
                .OrderBy(each => each.Id)
                .Take(MostPrecincts)
                .ToListAsync()
        )
            precincts.Add(new PrecinctToday(precinct, await ScheduleInForce.TodayAsync(session, precinct, clock)));

        var waiting = await WaitingReview.ForAsync(session, page.Caller);
        var plans = await PlanListing.PageAsync(session, new Paging(page.Whole("page"), PlansPerPage));
        var notices = await NoticeView.LatestAsync(session, page.Caller);
        return page.Show("Features/Overview/Home", new HomeModel(waiting, precincts, plans, notices));
    }

    private static async Task<IResult> HistoryAsync(PageRequest page)
    {
        var session = page.Session;
        var (plan, _) = await page.OpenPlanAsync();
        var from = page.Whole("from") ?? Math.Max(1, plan.Iteration - 1);
        var to = page.Whole("to") ?? plan.Iteration;
        page.Suggest("from", from);
        page.Suggest("to", to);
        var diff = from == to ? null : await PlanDiff.LoadAsync(session, plan.Id, from, to);
        var events = await EventsAsync(session, plan.Id, new Paging(page.Whole("page"), EventsPerPage));
        var model = new HistoryModel(plan, events, await DeploymentsAsync(session, plan), diff);
        return page.Show("Features/Overview/History", model);
    }

    private static async Task<Page<RecordedEvent>> EventsAsync(IQuerySession session, string planId, Paging paging)
    {
        var stored = await session.Events.FetchStreamAsync(
            planId,
            version: paging.Skip + paging.Size,
            fromVersion: paging.Skip + 1
        );
        RecordedEvent[] events = [.. stored.Select(each => (RecordedEvent)each.Data)];
        return paging.Of(events, await Streams.VersionAsync(session, planId));
    }

    private static async Task<List<Deployment>> DeploymentsAsync(IQuerySession session, PlanView plan)
    {
        var precincts = new List<PrecinctView?>();
        foreach (var name in plan.Iterations.Select(iteration => iteration.Precinct).OfType<string>().Distinct())
            precincts.Add(await PrecinctView.FindAsync(session, name));

        var deployments = precincts
            .OfType<PrecinctView>()
            .DistinctBy(each => each.Id)
            .SelectMany(each => each.Deployments);
        return [.. deployments.Where(made => made.PlanId == plan.Id)];
    }
}
