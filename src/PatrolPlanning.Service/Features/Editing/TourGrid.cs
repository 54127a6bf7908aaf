using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Editing;

/// <summary>Tours by day: a row for each start and length, with its cars and its meals on each day.</summary>
internal static class TourGrid
{
    public const string Prefix = "tours.";

    public static string Start(int row) => $"{Prefix}{row}.start";

    public static string Hours(int row) => $"{Prefix}{row}.hours";

    public static string Cars(int row, int day) => $"{Prefix}{row}.cars.{day}";

    public static string Meals(int row, int day) => $"{Prefix}{row}.meals.{day}";

    public static void Fill(PageRequest page, Schedule schedule)
    {
        foreach (var ((row, day), tour) in CellsOf(schedule))
        {
            page.Suggest(Start(row), tour.Start);
            page.Suggest(Hours(row), TourLength.Text(tour.Hours));
            page.Suggest(Cars(row, day), tour.Cars);
            page.Suggest(Meals(row, day), tour.MealList());
        }
    }

    /// <summary>A saved tour that went without the meal that its plan gave it is not given one unasked.</summary>
    public static void KeepGoingWithoutMeals(PageRequest page, Plan savedWith, Plan plan, Schedule schedule)
    {
        if (EditorForm.ShowsSquads(plan, schedule))
            return;

        foreach (var ((row, day), tour) in CellsOf(schedule))
        {
            if (tour.Meals.Count == 0 && IsDueMeals(savedWith, tour))
                page.Set(Meals(row, day), GridCells.NoMeals);
        }
    }

    public static Schedule Read(PageRequest page, Plan plan, Schedule loaded, CancellationToken stop)
    {
        var cells = new GridCells(page, plan);
        var before = CellsOf(loaded);
        var tours = new Dictionary<TourTimes, ScheduledTour>();
        var withoutMeals = new HashSet<TourTimes>();
        foreach (var row in RevisionForms.Rows(page, Prefix, blank: 0))
        {
            foreach (var tour in ToursIn(cells, plan, row))
            {
                var meals = Meals(row, tour.DayIndex);
                var fed = WithMeals(page, cells, tour, before.GetValueOrDefault((row, tour.DayIndex)), meals);
                if (!tours.TryAdd(TimesOf(tour), fed))
                    cells.Faults.Add(Start(row), "An earlier row has this start and length. Put the cars in one row.");

                if (cells.SaysNoMeals(meals))
                    withoutMeals.Add(TimesOf(tour));
            }
        }

        if (cells.Faults.Count == 0 && tours.Count == 0)
            cells.Faults.Add(Cars(0, 0), "No tour has a car. Give a start, a length and some cars.");

        var typed = new Schedule { Tours = [.. tours.Values] };
        if (cells.Faults.Count == 0)
            cells.Check(faults => ScheduleRules.Check(plan, typed, faults), _ => Cars(0, 0));

        cells.Faults.ThrowIfAny();
        return WithMealsPlaced(plan, typed, withoutMeals, stop);
    }

    public static TourTimes TimesOf(ScheduledTour tour) => new(tour.DayIndex, tour.Start, tour.Minutes);

    public static Schedule Without(Schedule schedule, HashSet<TourTimes> withoutMeals)
    {
        ScheduledTour Cleared(ScheduledTour tour) => withoutMeals.Contains(TimesOf(tour)) ? tour with { Meals = [] } : tour;
        return schedule with { Tours = [.. (schedule.Tours ?? []).Select(Cleared)] };
    }

    private static Schedule WithMealsPlaced(
        Plan plan,
        Schedule typed,
        HashSet<TourTimes> withoutMeals,
        CancellationToken stop
    )
    {
        bool AwaitsMeals(ScheduledTour tour) =>
            tour.Meals.Count == 0 && IsDueMeals(plan, tour) && !withoutMeals.Contains(TimesOf(tour));

        return (typed.Tours ?? []).Any(AwaitsMeals)
            ? Without(Planner.PlaceMeals(plan, typed, stop), withoutMeals)
            : ScheduleRules.Complete(plan, typed);
    }

    private static bool IsDueMeals(Plan plan, ScheduledTour tour) =>
        ScheduleRules.NearestRule(plan, tour, _ => true)?.AllBreaks.Length > 0;

    /// <summary>Meals that were loaded stay with an unchanged tour, and are placed anew for a changed one.</summary>
    private static ScheduledTour WithMeals(
        PageRequest page,
        GridCells cells,
        ScheduledTour tour,
        ScheduledTour? loaded,
        string cell
    )
    {
        if (loaded is null || page[cell] != loaded.MealList())
            return cells.WithMeals(tour, cell);

        if (TimesOf(loaded) == TimesOf(tour) && loaded.Cars == tour.Cars)
            return tour with { Meals = loaded.Meals };

        page.Set(cell, "");
        return tour;
    }

    /// <summary>A row with no cars is dropped, whatever else it holds.</summary>
    private static List<ScheduledTour> ToursIn(GridCells cells, Plan plan, int row)
    {
        var cycle = plan.Cycle;
        var cars = Enumerable.Range(0, cycle.Days).Select(day => cells.Count(Cars(row, day))).ToList();
        if (cars.TrueForAll(count => count == 0))
            return [];

        var start = cells.Time(Start(row));
        var hours = cells.Hours(Hours(row));
        if (start is null || hours is null)
            return [];

        return
        [
            .. from day in Enumerable.Range(0, cycle.Days)
            where cars[day] > 0
            select new ScheduledTour
            {
                Day = cycle.DayOf(day * cycle.SlotsPerDay),
                CycleDay = cycle.CycleDayOf(day * cycle.SlotsPerDay),
                Start = start.Value,
                Hours = hours.Value,
                Cars = cars[day] ?? 0,
            },
        ];
    }

    /// <summary>Where each tour of a completed schedule stands on the grid. Rows go by start, then by length.</summary>
    private static Dictionary<(int Row, int Day), ScheduledTour> CellsOf(Schedule schedule)
    {
        var rows = (schedule.Tours ?? []).GroupBy(tour => (tour.Start.Minutes, tour.Minutes)).OrderBy(row => row.Key);
        return rows.SelectMany((tours, row) => tours.Select(tour => KeyValuePair.Create((row, tour.DayIndex), tour)))
            .ToDictionary();
    }
}
