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
        var moved = MealShuffle.ForMisses(problem.Goal, roster, effort.Part(ShuffleSeconds));
        return AddCars(problem, moved, [.. moved.Running.Select(tour => tour.StartTime)], ceiling, effort);
    }

    public static Roster? FromNothing(Problem problem, Effort effort) =>
        problem.StartSets().Smallest() is { } starts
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
        int CarsToAdd(TourChoice tour) =>
            MinCarsPerTourConstraint.FewestToAdd(problem.Constraints, roster.CarsOn(tour));
        double CostPerSlotAhead(TourChoice tour) =>
            (double)CarsToAdd(tour) * tour.Length / (tour.Length - menu.OffsetIn(tour, slot));
        var covering = groups.SelectMany(group => group).Where(tour => tour.CanWork(menu.OffsetIn(tour, slot)));
        if (covering.MinBy(CostPerSlotAhead) is not { } chosen)
            return false;
        var count = CarsToAdd(chosen);
        foreach (var tour in groups.First(group => group.Contains(chosen)))
            roster.Add(tour, BestMealPlace(problem.Goal, roster, tour, slot), count);
        return true;
    }

    private static int BestMealPlace(Goal goal, Roster roster, TourChoice tour, int slotToWork)
    {
        var cycle = roster.Menu.Cycle;
        var offset = roster.Menu.OffsetIn(tour, slotToWork);
        int Spare(int place) =>
            cycle
                .Run(tour.Start + tour.MealOffsets[place], tour.MealLength)
                .Sum(slot => roster.OnDuty[slot] - goal.Floors[slot]);
        return Enumerable.Range(0, tour.MealOffsets.Length).Where(place => !tour.Eats(place, offset)).MaxBy(Spare);
    }
}
