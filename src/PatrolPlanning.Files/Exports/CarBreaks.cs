using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Exports;

/// <summary>Deals a tour's meals and breaks to its cars, so that none takes two at a time.</summary>
internal static class CarBreaks
{
    /// <summary>Each car takes each of its rule's breaks once, wherever the schedule makes that possible.</summary>
    public static IEnumerable<List<ScheduledMeal>> Of(Plan plan, ScheduledTour tour)
    {
        var cars = Enumerable.Range(0, tour.Cars).Select(_ => new Car(tour)).ToList();
        var rule = plan.Constraints.RuleFor(tour);
        var dealing = rule?.AllBreaks.Length > 1 ? new BreakCheck(rule, tour, plan.SlotMinutes).Dealing() : null;
        if (dealing is null)
            DealEvenly(tour, cars);
        else
            Follow(dealing, tour, cars);
        return cars.Select(car => car.Taken);
    }

    private static void Follow(List<BreakDeal> dealing, ScheduledTour tour, List<Car> cars)
    {
        foreach (var deal in dealing.OrderBy(deal => deal.Meal.Start.Since(tour.Start)))
        {
            foreach (var car in cars.Where(car => car.Had == deal.Had && car.IsFreeFor(deal.Meal)).Take(deal.Cars))
            {
                car.Taken.Add(deal.Meal);
                car.Had = deal.Has;
            }
        }
    }

    /// <summary>In order of time, each goes to the free cars that have had the fewest.</summary>
    private static void DealEvenly(ScheduledTour tour, List<Car> cars)
    {
        foreach (var rest in tour.Meals.OrderBy(rest => rest.Start.Since(tour.Start)))
        {
            var free = cars.Where(car => car.IsFreeFor(rest)).OrderBy(car => car.Taken.Count);
            free.Take(rest.Cars).ToList().ForEach(car => car.Taken.Add(rest));
        }
    }

    private sealed class Car(ScheduledTour tour)
    {
        public List<ScheduledMeal> Taken { get; } = [];

        /// <summary>The rule's breaks that it has taken, a bit for each.</summary>
        public int Had { get; set; }

        public bool IsFreeFor(ScheduledMeal rest) =>
            Taken is not [.., var last] || last.Start.Since(tour.Start) + last.Minutes <= rest.Start.Since(tour.Start);
    }
}
