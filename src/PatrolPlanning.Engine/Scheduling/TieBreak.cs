namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// Chooses among rosters of equal cost: fewer start times or, with squads, fewer squads, then a lower delay probability
/// in the worst slot. It runs after the proof of cost, on small budgets of its own, and only ever swaps a roster for
/// another that meets the goal at that cost.
/// </summary>
internal static class TieBreak
{
    private const double FewestStartsSeconds = 0.25;
    private const double DropStartsSeconds = 0.35;
    private const double FewestSquadsSeconds = 0.6;
    private const double ServiceSeconds = 0.15;
    private const double ShuffleSeconds = 0.06;

    public static Roster Choose(Problem problem, Roster roster, CancellationToken stop)
    {
        problem = problem with
        {
            MaxCost = problem.CountsOfficers ? roster.Officers.Sum() : roster.PaidTime,
            AnyWillDo = true,
        };
        roster = problem.CountsOfficers ? FewerSquads(problem, roster, stop) : FewerStarts(problem, roster, stop);
        problem = problem.CountsOfficers
            ? problem.WithMaxSquads(roster.SquadCount)
            : problem.WithMaxStartTimes(roster.StartTimes);
        roster = MealShuffle.ForService(problem, roster, new Effort(ShuffleSeconds, stop));
        return new BestServiceSearch(problem, steadyState: false, new Effort(ServiceSeconds, stop)).Run(roster).Roster;
    }

    private static Roster FewerSquads(Problem problem, Roster roster, CancellationToken stop)
    {
        var effort = new Effort(FewestSquadsSeconds, stop);
        while (
            roster.SquadCount > 1
            && new CheapestSearch(problem.WithMaxSquads(roster.SquadCount - 1), effort).Run().Roster is { } fewer
        )
            roster = fewer;
        return roster;
    }

    private static Roster FewerStarts(Problem problem, Roster roster, CancellationToken stop)
    {
        // Small sets are few and quick to rule out, so counting up finds the true least where that is small.
        var effort = new Effort(FewestStartsSeconds, stop);
        for (var most = problem.StartSets().Smallest()?.Length ?? 1; !effort.IsOver; most++)
        {
            if (most >= roster.StartTimes)
                return roster;
            if (new CheapestSearch(problem.WithMaxStartTimes(most), effort).Run().Roster is { } fewer)
                return fewer;
        }

        return DropStarts(problem, roster, new Effort(DropStartsSeconds, stop));
    }

    /// <summary>Tries doing without each start in turn, the least used first.</summary>
    private static Roster DropStarts(Problem problem, Roster roster, Effort effort)
    {
        var leastUsedFirst = roster
            .Running.GroupBy(tour => tour.StartTime)
            .OrderBy(tours => tours.Sum(roster.CarsOn))
            .Select(tours => tours.Key)
            .ToArray();
        foreach (var dropped in leastUsedFirst)
        {
            int[] kept = [.. roster.Running.Select(tour => tour.StartTime).Distinct().Where(start => start != dropped)];
            if (!effort.IsOver && kept.Length < roster.StartTimes)
                roster = new CheapestSearch(problem, effort.Part(DropStartsSeconds / 2)).Within(kept) ?? roster;
        }

        return roster;
    }
}
