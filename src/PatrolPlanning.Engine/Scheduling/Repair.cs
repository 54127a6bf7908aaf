using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// Turns a roster that misses its goal into one that meets it, with no solver, so that a time limit still has an
/// answer.
/// </summary>
internal static class Repair
{
    private const int MostSweeps = 20;
    private const double ShuffleSeconds = 0.05;

    /// <summary>
    /// Moves meals first, which costs nothing, then adds cars. Null if that breaks a limit or passes the ceiling.
    /// </summary>
    public static Roster? Mend(Problem problem, Roster roster, long ceiling, Effort effort)
    {
        var moved = MealShuffle.ForMisses(problem, roster, effort.Part(ShuffleSeconds));
        return AddCars(problem, moved, [.. moved.Running.Select(tour => tour.StartTime)], ceiling, effort);
    }

    /// <summary>Tries the fewest starts that could do, and then all of them.</summary>
    public static Roster? FromNothing(Problem problem, Effort effort)
    {
        Roster? Using(int[] starts) => AddCars(problem, WithForcedTours(problem), [.. starts], problem.Ceiling, effort);
        return problem.StartSets().Smallest() is { } fewest ? Using(fewest) ?? Using(problem.Menu.StartTimes) : null;
    }

    private static Roster WithForcedTours(Problem problem)
    {
        var roster = new Roster(problem.Menu);
        foreach (var group in problem.Groups)
        {
            var forced = group.Max(tour => problem.Constraints.Tours[tour.Shape.RuleIndex].MinCars ?? 0);
            var cars = forced == 0 ? 0 : Math.Max(forced, problem.Constraints.MinCarsPerTour);
            for (var car = 0; car < cars; car++)
                Fielding.SendOut(problem, roster, group, count: 1, pieceToWork: null);
        }

        return roster;
    }

    private static Roster? AddCars(Problem problem, Roster roster, HashSet<int> starts, long ceiling, Effort effort)
    {
        var goal = problem.Goal;
        var groups = problem.Groups.Where(group => starts.Contains(group[0].StartTime)).ToArray();
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            if (goal.IsMetBy(roster.OnDuty, effort))
                return problem.Allows(roster) ? roster : null;
            var state = goal.NeedsQueue ? StartOfCycle(goal.Model, roster, effort) : null;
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

    /// <summary>Where the queue grows without end, it is taken to begin one slot earlier.</summary>
    private static Occupancy StartOfCycle(ServiceModel model, Roster roster, Effort effort) =>
        model.Cycle(roster.OnDuty, effort)?[^1].End ?? model.Window(first: -1, [roster.OnDuty[^1]], effort).End;

    /// <summary>
    /// Adds to the tour that costs least for the slots still ahead, with its meal where cars are most to spare.
    /// </summary>
    private static bool AddCar(Problem problem, Roster roster, TourChoice[][] groups, int slot)
    {
        var menu = problem.Menu;
        var piece = menu
            .Pieces.Run(menu.Pieces.FirstIn(slot), menu.Pieces.PerDay)
            .First(each => roster.OnDutyIn(each) == roster.OnDuty[slot]);
        int CarsToAdd(TourChoice tour) => Fielding.CarsToAdd(problem, roster, tour);
        double CostPerPieceAhead(TourChoice tour) =>
            (double)CarsToAdd(tour) * tour.Length / (tour.Shape.PieceCount - menu.OffsetIn(tour, piece));

        var covering = groups
            .SelectMany(group => group)
            .Where(tour => tour.Shape.CanWork(menu.OffsetIn(tour, piece)) && Fielding.HasRoom(problem, roster, tour));
        var chosen = menu.Squads is { } squads
            ? Hiring.ForOneOf(problem, squads, roster, covering)
            : covering.MinBy(CostPerPieceAhead);
        if (chosen is null || problem.Given is not null)
            return false;

        Fielding.SendOut(problem, roster, groups.First(group => group.Contains(chosen)), CarsToAdd(chosen), piece);
        Fielding.FieldAll(problem, roster);
        return true;
    }
}
