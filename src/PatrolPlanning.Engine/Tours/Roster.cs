using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>A schedule as the search holds it: the cars on each tour of a menu, by meal place.</summary>
internal sealed class Roster(TourMenu menu)
{
    private readonly int[][] cars = [.. menu.Tours.Select(tour => new int[tour.MealOffsets.Length])];

    public TourMenu Menu => menu;

    public int[] OnDuty { get; } = new int[menu.Cycle.Slots];

    /// <summary>Cars out in each slot, those at a meal included.</summary>
    public int[] Out { get; } = new int[menu.Cycle.Slots];

    public long Cars { get; private set; }

    public long CarSlots { get; private set; }

    public IEnumerable<TourChoice> Running => menu.Tours.Where(tour => CarsOn(tour) > 0);

    public int StartTimes => Running.DistinctBy(tour => tour.StartTime).Count();

    public int CarsOn(TourChoice tour) => cars[tour.Index].Sum();

    public int CarsOn(TourChoice tour, int place) => cars[tour.Index][place];

    public void Add(TourChoice tour, int place, int count)
    {
        if (count == 0)
            return;
        cars[tour.Index][place] += count;
        Cars += count;
        CarSlots += (long)count * tour.Length;
        for (var offset = 0; offset < tour.Length; offset++)
        {
            var slot = menu.Cycle.Wrap(tour.Start + offset);
            Out[slot] += count;
            if (!tour.Eats(place, offset))
                OnDuty[slot] += count;
        }
    }

    public Roster Copy()
    {
        var copy = new Roster(menu);
        foreach (var tour in menu.Tours)
        {
            for (var place = 0; place < tour.MealOffsets.Length; place++)
                copy.Add(tour, place, CarsOn(tour, place));
        }

        return copy;
    }

    public Schedule ToSchedule() => new() { Tours = [.. Running.Select(Scheduled)] };

    private ScheduledTour Scheduled(TourChoice tour)
    {
        var cycle = menu.Cycle;
        var minutes = tour.MealLength * cycle.SlotMinutes;
        ScheduledMeal Meal(int offset, int place) =>
            new(cycle.TimeOf(tour.Start + offset), CarsOn(tour, place), minutes);
        return new ScheduledTour
        {
            Day = cycle.DayOf(tour.Start),
            Start = cycle.TimeOf(tour.Start),
            Hours = tour.Length * cycle.SlotHours,
            Cars = CarsOn(tour),
            Meals = [.. tour.MealOffsets.Select(Meal).Where(meal => meal is { Cars: > 0, Minutes: > 0 })],
        };
    }
}
