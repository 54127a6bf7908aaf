using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Turns a roster that misses its goal into one that meets it, with no solver, so that a time limit still has an answer.</summary>
internal static class Repair
{
    private const int MostSweeps = 20;

    /// <summary>Moves meals first, which costs nothing, then adds cars. Null if that breaks a limit or passes the ceiling.</summary>
    public static Roster? Mend(Problem problem, Roster roster, long ceiling, Effort effort)
    {
        var moved = MealShuffle.Improve(problem.Goal, roster, missesOnly: true, effort.Part(0.05));
        return AddCars(problem, moved, [.. moved.Running.Select(tour => tour.StartTime)], ceiling, effort);
    }

    public static Roster? FromNothing(Problem problem, Effort effort) =>
        new StartSets(problem).Smallest() is { } starts
            ? AddCars(problem, new Roster(problem.Menu), [.. starts], problem.Ceiling, effort)
            : null;

    private static Roster? AddCars(Problem problem, Roster roster, HashSet<int> starts, long ceiling, Effort effort)
    {
        var goal = problem.Goal;
        var groups = problem.Groups.Where(group => starts.Contains(group[0].StartTime)).ToArray();
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            if (goal.IsMetBy(roster.OnDuty, effort))
                return problem.Allows(roster) ? roster : null;
            var state = goal.NeedsQueue
                ? goal.Model.Cycle(roster.OnDuty, effort)?[^1].End
                    ?? goal.Model.Window(-1, [roster.OnDuty[^1]], effort).End
                : null;
            for (var slot = 0; slot < roster.OnDuty.Length; slot++)
            {
                bool Enough(int cars) =>
                    state is null || goal.Miss(slot, goal.Model.Pass(state, slot, cars, effort)) == 0;
                var needed = Monotone.FirstTrue(Math.Max(goal.Floors[slot], roster.OnDuty[slot]), Enough);
                while (roster.OnDuty[slot] < needed)
                {
                    if (!AddCar(problem, roster, groups, slot) || problem.CostOf(roster) > ceiling)
                        return null;
                }

                if (state is not null)
                    state = goal.Model.Pass(state, slot, roster.OnDuty[slot], effort).End;
            }
        }

        return null;
    }

    /// <summary>Adds to the tour that costs least for the slots still ahead, with its meal where cars are most to spare.</summary>
    private static bool AddCar(Problem problem, Roster roster, TourChoice[][] groups, int slot)
    {
        var menu = problem.Menu;
        int CarsToAdd(TourChoice tour) => Math.Max(1, problem.Constraints.MinCarsPerTour - roster.CarsOn(tour));
        var (chosen, covering) = groups
            .SelectMany(group =>
                group.Where(tour => tour.CanWork(menu.OffsetIn(tour, slot))).Select(tour => (group, tour))
            )
            .OrderBy(pair =>
                (double)CarsToAdd(pair.tour) * pair.tour.Length / (pair.tour.Length - menu.OffsetIn(pair.tour, slot))
            )
            .FirstOrDefault();
        if (chosen is null)
            return false;
        var count = CarsToAdd(covering);
        foreach (var tour in chosen)
        {
            int Spare(int place) =>
                menu
                    .Cycle.Run(tour.Start + tour.MealOffsets[place], tour.MealLength)
                    .Sum(each => roster.OnDuty[each] - problem.Goal.Floors[each]);
            roster.Add(
                tour,
                Enumerable
                    .Range(0, tour.MealOffsets.Length)
                    .Where(place => !tour.Eats(place, menu.OffsetIn(tour, slot)))
                    .MaxBy(Spare),
                count
            );
        }

        return true;
    }
}
