using Marten;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Commands;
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
)
{
    /// <summary>Whether there is any plan at all, whatever the list was narrowed to.</summary>
    public bool HasPlans { get; init; }
}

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
        var plans = await PlansAsync(page);
        var notices = await NoticeView.LatestAsync(session, page.Caller);
        var hasPlans = plans.Total > 0 || await session.Query<PlanListing>().AnyAsync();
        var model = new HomeModel(waiting, precincts, plans, notices) { HasPlans = hasPlans };
        return page.Show("Features/Overview/Home", model);
    }

    /// <summary>A search that cannot be made marks its field and finds nothing.</summary>
    private static async Task<Page<PlanListing>> PlansAsync(PageRequest page)
    {
        var paging = new Paging(page.Whole("page"), PlansPerPage);
        var withArchived = page["archived"] == FormControls.Checked;
        var filter = new PlanFilter(page["search"], Archived: withArchived ? null : false);
        var found = await page.TryAsync(async () =>
            new Outcome(await PlanListing.PageAsync(page.Session, paging, filter))
        );
        return found as Page<PlanListing> ?? paging.Of<PlanListing>([]);
    }
}
