using Marten;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Approval;

/// <summary>
/// Authorship follows the content: whoever wrote some inputs or tours is an author wherever they turn up again, be it
/// by saving, adopting, restoring or copying into another plan.
/// </summary>
internal static class Authorship
{
    /// <summary>
    /// The plan's own part is read from its events. Earlier iterations never change, so it needs no lock.
    /// </summary>
    public static async Task<List<string>> FindAsync(IQuerySession session, string planId, int iteration)
    {
        var events = await session.Events.FetchStreamAsync(planId);
        var begun = events.Select(stored => stored.Data).OfType<IterationBegun>().ToList();
        var own = begun.ConvertAll(Contribution.Of);
        if (own.Find(made => made.Iteration == iteration) is not { } candidate)
            return [];

        var answers = events.Select(stored => stored.Data).OfType<ScheduleSolved>();
        if (answers.FirstOrDefault(answer => answer.Iteration == iteration) is { } solved)
            candidate = candidate.AnsweredBy(begun.First(each => each.Iteration == iteration).Plan, solved);

        string[] precincts = [.. own.Select(made => made.Precinct).Where(key => key.Length > 0).Distinct()];
        string[] calls = [.. own.Select(made => made.Calls).Distinct()];
        var related = await session
            .Query<Contribution>()
            .Where(made => made.PlanId != planId && (made.Precinct.IsOneOf(precincts) || made.Calls.IsOneOf(calls)))
            .Select(made => made.PlanId)
            .ToListAsync();
        string[] planIds = [.. related.Distinct()];
        var others = await session.Query<Contribution>().Where(made => made.PlanId.IsOneOf(planIds)).ToListAsync();
        return Of(candidate, [.. own, .. others]);
    }

    public static List<string> Of(Contribution candidate, IReadOnlyList<Contribution> known)
    {
        var authors = new SortedSet<string>(StringComparer.Ordinal) { candidate.Actor };
        List<Contribution> inputs = [candidate];
        List<Contribution> schedules = [candidate];
        foreach (var earlier in known.Where(made => made.At < candidate.At).OrderByDescending(made => made.At))
        {
            var gaveInputs = earlier.ChangesInputs && inputs.Exists(later => TakesInputs(later, earlier));
            var gaveSchedule = earlier.Schedule is not null && schedules.Exists(later => TakesSchedule(later, earlier));
            if (gaveInputs)
                inputs.Add(earlier);
            if (gaveSchedule)
                schedules.Add(earlier);
            if (gaveInputs || gaveSchedule)
                authors.Add(earlier.Actor);
        }

        return [.. authors];
    }

    /// <summary>
    /// Two precincts may come to the same inputs, as from one example, without either copying the other.
    /// </summary>
    private static bool TakesInputs(Contribution later, Contribution earlier) =>
        later.PlanId == earlier.PlanId
        || (later.Inputs == earlier.Inputs && (earlier.Precinct.Length == 0 || earlier.Precinct == later.Precinct));

    private static bool TakesSchedule(Contribution later, Contribution earlier)
    {
        var samePrecinct = later.Precinct.Length > 0 && later.Precinct == earlier.Precinct;
        var isRelated = later.PlanId == earlier.PlanId || samePrecinct || later.Calls == earlier.Calls;
        return isRelated && earlier.Schedule is { } source && later.Schedule?.IsMostly(source) == true;
    }
}
