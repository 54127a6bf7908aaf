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
}
