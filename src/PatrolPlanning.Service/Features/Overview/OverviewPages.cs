using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Core.Views;
using PatrolPlanning.Service.Features.Approval;
using PatrolPlanning.Service.Features.Checks;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Notices;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Overview;

internal sealed record PrecinctToday(PrecinctView Precinct, ScheduleInForce? InForce)
{
    /// <summary>Why nothing is shown of it, if its history fails the audit check.</summary>
    public string? Withheld { get; init; }

    /// <summary>Its latest check found that it no longer holds.</summary>
    public bool IsStale { get; init; }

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
            var held = await ScheduleInForce.TodayAsync(session, precinct, clock);
            var check = held is null ? null : await PrecinctChecks.LatestOfAsync(session, precinct, held.Deployment);
            return new PrecinctToday(precinct, held) { IsStale = check is { Holds: false } };
        }
        catch (BrokenHistoryException broken)
        {
            return new PrecinctToday(unnamed, InForce: null) { Withheld = broken.Message };
        }
    }
}

internal sealed record HomeModel(
    List<WaitingReview> Waiting,
    List<PrecinctToday> Precincts,
    Page<PlanListing> Plans,
    Page<NoticeView> Notices
);

/// <summary>The home page, which draws on several features and changes nothing.</summary>
internal static class OverviewPages
{
    private const int MostPrecincts = 500;
    private const int PlansPerPage = 25;

    public static void MapOverview(this RouteGroupBuilder pages) => pages.MapGet("/", HomeAsync);

    private static async Task<IResult> HomeAsync(PageRequest page, TimeProvider clock)
    {
        var session = page.Session;
        var precincts = new List<PrecinctToday>();
        foreach (var id in (await PrecinctView.IdsAsync(session)).Take(MostPrecincts))
            precincts.Add(await PrecinctToday.LoadAsync(session, id, clock));

        var waiting = await WaitingReview.ForAsync(session, page.Caller);
        var plans = await PlanListing.PageAsync(session, new Paging(page.Whole("page"), PlansPerPage));
        var notices = await NoticeView.LatestAsync(session, page.Caller);
        return page.Show("Features/Overview/Home", new HomeModel(waiting, precincts, plans, notices));
    }
}
