using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>Cars that go off duty as a slot begins: for a meal of so many slots, or with none, for good.</summary>
internal readonly record struct Departure(int Slot, int Cars, int MealSlots = 0)
{
    public bool IsForMeal => MealSlots > 0;

    /// <summary>A schedule without tours shows only the falls in its count of cars.</summary>
    public static ILookup<int, Departure> BySlot(Cycle cycle, Schedule schedule, int[] onDuty)
    {
        var departures = schedule.Tours is { } tours
            ? tours.SelectMany(tour => Of(cycle, tour))
            : onDuty.Select((cars, slot) => new Departure(slot, onDuty[cycle.Wrap(slot - 1)] - cars));
        return departures.Where(departure => departure.Cars > 0).ToLookup(departure => departure.Slot);
    }

    private static IEnumerable<Departure> Of(Cycle cycle, ScheduledTour tour)
    {
        var first = Duty.FirstSlot(cycle, tour);
        var length = cycle.SlotsIn(tour.Hours);
        var staying = tour.Cars;
        foreach (var meal in tour.Meals)
        {
            // A meal that opens a tour is a late start, and one that closes it an early end.
            var offset = meal.Start.Since(tour.Start) / cycle.SlotMinutes;
            var slots = meal.Minutes.GetValueOrDefault() / cycle.SlotMinutes;
            var closesTour = offset + slots == length;
            if (closesTour)
                staying -= meal.Cars;
            if (offset > 0)
                yield return new Departure(cycle.Wrap(first + offset), meal.Cars, closesTour ? 0 : slots);
        }

        yield return new Departure(cycle.Wrap(first + length), staying);
    }
}
