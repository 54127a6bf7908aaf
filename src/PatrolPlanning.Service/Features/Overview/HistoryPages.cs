using Marten;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Overview;

internal sealed record HistoryModel(
    PlanView Plan,
    Page<RecordedEvent> Events,
    IReadOnlyList<DeploymentStory> Precincts,
    PlanDiff? Diff
)
{
    public IEnumerable<string> InForce(int iteration) => Precincts.SelectMany(story => story.Of(Plan.Id, iteration));
}

/// <summary>A plan's history: its own events and its deployments, as one story in the order that they happened.</summary>
internal static class HistoryPages
{
    private const int EventsPerPage = 200;

    public static void MapHistory(this RouteGroupBuilder pages) => pages.MapGet("/plans/{id}/history", ShowAsync);

    private static async Task<IResult> ShowAsync(PageRequest page, TimeProvider clock)
    {
        var session = page.Session;
        var (plan, _) = await page.OpenPlanAsync();
        var from = page.Whole("from") ?? Math.Max(1, plan.Iteration - 1);
        var to = page.Whole("to") ?? plan.Iteration;
        page.Suggest("from", from);
        page.Suggest("to", to);
        var diff = from == to ? null : await PlanDiff.LoadAsync(session, plan.Id, from, to);

        var stories = new List<DeploymentStory>();
        foreach (var name in plan.Iterations.Select(iteration => iteration.Precinct).OfType<string>().Distinct())
            stories.Add(await DeploymentStory.TodayAsync(session, name, clock));
        stories = [.. stories.DistinctBy(story => story.Precinct?.Id)];

        var deployments = new List<RecordedEvent>();
        foreach (var precinct in stories.Select(story => story.Precinct).OfType<PrecinctView>())
            deployments.AddRange(await DeploymentEventsAsync(session, precinct, plan.Id));

        var paging = new Paging(page.Whole("page"), EventsPerPage);
        var events = await EventsAsync(session, plan.Id, paging, deployments);
        return page.Show("Features/Overview/History", new HistoryModel(plan, events, stories, diff));
    }

    /// <summary>A page of the plan's own events, with the others that came before the next page's first.</summary>
    private static async Task<Page<RecordedEvent>> EventsAsync(
        IQuerySession session,
        string planId,
        Paging paging,
        List<RecordedEvent> others
    )
    {
        var stored = await session.Events.FetchStreamAsync(
            planId,
            version: paging.Skip + paging.Size + 1,
            fromVersion: paging.Skip + 1
        );
        var own = stored.Select(each => (RecordedEvent)each.Data).ToList();
        var first = own.FirstOrDefault()?.At ?? DateTimeOffset.MaxValue;
        var next = own.ElementAtOrDefault(paging.Size)?.At ?? DateTimeOffset.MaxValue;
        var shown = own.Concat(others).Where(each => each.At >= first && each.At < next).OrderBy(each => each.At);
        return paging.Of([.. shown], await Streams.VersionAsync(session, planId));
    }

    /// <summary>The plan's own, and those of other plans that took their place.</summary>
    private static async Task<IEnumerable<RecordedEvent>> DeploymentEventsAsync(
        IQuerySession session,
        PrecinctView precinct,
        string planId
    )
    {
        var successors = precinct
            .Deployments.Where(made => made.PlanId == planId && made.Cancelled is null)
            .Select(made => (long?)(made.ReplacedBy ?? precinct.Successor(made)?.Number))
            .ToHashSet();
        var stored = await session.Events.FetchStreamAsync(precinct.Id);
        return stored
            .Where(each => ((RecordedEvent)each.Data).PlanId == planId || successors.Contains(each.Version))
            .Select(each => (RecordedEvent)each.Data);
    }
}
