using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>Deals a tour's meals and breaks to its cars, so that none takes two at a time.</summary>
internal static class CarBreaks
{
    /// <summary>In order of time, each goes to the free cars that have had the fewest like it.</summary>
    public static List<ScheduledMeal>[] Of(ScheduledTour tour)
    {
        int Begins(ScheduledMeal rest) => rest.Start.Since(tour.Start);
        var cars = Enumerable.Range(0, tour.Cars).Select(_ => new List<ScheduledMeal>()).ToArray();
        foreach (var rest in tour.Meals.OrderBy(Begins))
        {
            var takers = cars.Where(taken => taken is not [.., var last] || Begins(last) + last.Minutes <= Begins(rest))
                .OrderBy(taken => taken.Count(other => AreAlike(other, rest)))
                .ThenBy(taken => taken.Count)
                .Take(rest.Cars)
                .ToList();
            takers.ForEach(taken => taken.Add(rest));
        }

        return cars;
    }

    private static bool AreAlike(ScheduledMeal one, ScheduledMeal other) =>
        one.Minutes == other.Minutes && one.Callable == other.Callable;
}
