using Marten;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Features.Deployments;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Checks;

/// <summary>A check with its place among its precinct's, from 1 for the oldest.</summary>
internal sealed record NumberedCheck(int Number, ScheduleChecked Checked);

/// <summary>A precinct's checks. They lie on its plans' streams, where the plans' histories say.</summary>
internal static class PrecinctChecks
{
    /// <summary>The page of the latest check, or of a numbered one.</summary>
    public static string AddressOf(string precinct, int? number = null) =>
        $"/precincts/{Uri.EscapeDataString(precinct)}/check" + (number is null ? "" : $"?number={number}");

    /// <summary>The newest first.</summary>
    public static async Task<Page<NumberedCheck>> LoadAsync(IQuerySession session, PrecinctView precinct, Paging paging)
    {
        var entries = await EntriesAsync(session, precinct);
        var numbers = paging.Of([.. Enumerable.Range(1, entries.Count).Reverse()]);

        var checks = new List<NumberedCheck>();
        foreach (var number in numbers.Items)
            checks.Add(await FetchAsync(session, entries, number));
        return paging.Of(checks, numbers.Total);
    }

    /// <param name="session">To read with.</param>
    /// <param name="precinct">Whose check.</param>
    /// <param name="number">Null for the latest.</param>
    public static async Task<NumberedCheck?> FindAsync(IQuerySession session, PrecinctView precinct, int? number)
    {
        var entries = await EntriesAsync(session, precinct);
        var wanted = number ?? entries.Count;
        return wanted >= 1 && wanted <= entries.Count ? await FetchAsync(session, entries, wanted) : null;
    }

    /// <summary>The latest check, if it was of this deployment's schedule.</summary>
    public static async Task<ScheduleChecked?> LatestOfAsync(
        IQuerySession session,
        PrecinctView precinct,
        Deployment made
    )
    {
        var latest = (await FindAsync(session, precinct, number: null))?.Checked;
        return latest?.PlanId == made.PlanId && latest.Iteration == made.Iteration ? latest : null;
    }

    /// <summary>The oldest first. An iteration has one precinct, though a plan's iterations may differ in it.</summary>
    private static async Task<List<HistoryEntry>> EntriesAsync(IQuerySession session, PrecinctView precinct)
    {
        var deployed = precinct.Deployments.Select(made => (made.PlanId, made.Iteration)).ToHashSet();
        List<string> plans = [.. deployed.Select(each => each.PlanId).Distinct()];
        var entries = await session
            .Query<HistoryEntry>()
            .Where(entry => plans.Contains(entry.PlanId) && entry.Type == nameof(ScheduleChecked))
            .ToListAsync();
        return [.. entries.Where(each => deployed.Contains((each.PlanId, each.Iteration))).OrderBy(each => each.At)];
    }

    private static async Task<NumberedCheck> FetchAsync(IQuerySession session, List<HistoryEntry> entries, int number)
    {
        var entry = entries[number - 1];
        var stored = await session.Events.FetchStreamAsync(entry.PlanId, entry.Version, fromVersion: entry.Version);
        return new NumberedCheck(number, (ScheduleChecked)stored.Single().Data);
    }
}
