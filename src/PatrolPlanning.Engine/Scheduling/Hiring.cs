using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Adds officers to a roster without the solver, so that a tour can field more cars.</summary>
internal static class Hiring
{
    /// <summary>
    /// Grows the squad that takes the fewest officers to do it, and one that exists before a new one.
    /// </summary>
    /// <returns>The tour that can now field more, if any.</returns>
    public static TourChoice? ForOneOf(Problem problem, SquadMenu squads, Roster roster, IEnumerable<TourChoice> tours)
    {
        var limits = problem.Constraints.Squads;
        int[] GrowWith(int squad) => limits.EqualSquads ? squads.Alike.First(alike => alike.Contains(squad)) : [squad];
        int Growth(TourChoice tour, int squad)
        {
            var cars = roster.CarsOn(tour) + Fielding.CarsToAdd(problem, roster, tour);
            var lacking = squads.CarsPerOfficer.OfficersFor(cars) - squads.OfficersOn(tour, roster.Officers);
            return lacking <= 0 ? 0 : (int)Math.Max(lacking, (limits.MinSquadSize ?? 0) - roster.Officers[squad]);
        }

        var ways =
            from tour in tours
            from squad in squads.Workers[tour.Index]
            where !(limits.EqualSquads && squads.Choices[squad].LacksAnOffset)
            let growth = Growth(tour, squad)
            orderby roster.Officers[squad] == 0, growth * GrowWith(squad).Length
            select (Tour: tour, Squad: squad, Growth: growth);
        if (ways.Take(1).ToList() is not [var best])
            return null;

        foreach (var squad in GrowWith(best.Squad))
            roster.Officers[squad] += best.Growth;
        return best.Tour;
    }
}
