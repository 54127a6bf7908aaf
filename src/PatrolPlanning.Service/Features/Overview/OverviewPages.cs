using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Approval;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Overview;

internal sealed record PrecinctToday(PrecinctView Precinct, ScheduleInForce? InForce)
{
    /// <summary>Why nothing is shown of it, if its history fails the audit check.</summary>
    public string? Withheld { get; init; }

    public Deployment? NextChange =>
        Precinct
            .Deployments.Where(made => made.Holds && (InForce is null || made.EffectiveFrom > InForce.On))
            .MinBy(made => made.EffectiveFrom);

    public static async Task<PrecinctToday> LoadAsync(IQuerySession session, string id, TimeProvider clock)
    {
        var unnamed = PrecinctView.Empty(id) with { Name = id.Split(':', 2)[^1] };
        try
        {
            var precinct = await PrecinctView.LoadAsync(session, id) ?? unnamed;
            return new PrecinctToday(precinct, await ScheduleInForce.TodayAsync(session, precinct, clock));
        }
        catch (BrokenHistoryException broken)
        {
            return new PrecinctToday(unnamed, InForce: null) { Withheld = broken.Message };
        }
    }
}

internal sealed record HomeModel(List<WaitingReview> Waiting, List<PrecinctToday> Precincts, Page<PlanListing> Plans);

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
        foreach (var id in (await PrecinctView.IdsAsync(session)).Take(MostPrecincts))
            precincts.Add(await PrecinctToday.LoadAsync(session, id, clock));

        var waiting = await WaitingReview.ForAsync(session, page.Caller);
        var plans = await PlanListing.PageAsync(session, new Paging(page.Whole("page"), PlansPerPage));
        return page.Show("Features/Overview/Home", new HomeModel(waiting, precincts, plans));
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
