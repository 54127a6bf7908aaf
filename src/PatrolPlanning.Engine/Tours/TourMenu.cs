using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Every tour that a plan allows, on every day of its cycle.</summary>
internal sealed class TourMenu
{
    /// <param name="likeDays">A number for each day. Days with the same number get the same cars.</param>
    public TourMenu(Cycle cycle, IReadOnlyList<TourRule> rules, int[]? likeDays = null)
    {
        Cycle = cycle;
        Tours = AllTours(cycle, rules);
        StartTimes = [.. Tours.Select(tour => tour.StartTime).Distinct()];
        AcrossAllDays = Across(_ => 0);
        AcrossLikeDays = Across(day => likeDays?[day] ?? day);
    }

    public Cycle Cycle { get; }

    public TourChoice[] Tours { get; }

    /// <summary>The clock times at which a tour may start, as slots of the day, in order.</summary>
    public int[] StartTimes { get; }

    /// <summary>The tours, grouped by clock time and length.</summary>
    public TourChoice[][] AcrossAllDays { get; }

    /// <summary>The same groups, split between days that are not alike. By default no two days are.</summary>
    public TourChoice[][] AcrossLikeDays { get; }

    public int OffsetIn(TourChoice tour, int slot) => Cycle.Wrap(slot - tour.Start);

    private static TourChoice[] AllTours(Cycle cycle, IReadOnlyList<TourRule> rules)
    {
        int[] MealOffsets(TourRule rule) => rule.Meal is null ? [0] : rule.MealOffsets(cycle.SlotMinutes);
        var shortestFirst = rules
            .OrderBy(rule => rule.Hours)
            .Select(rule => (Rule: rule, Offsets: MealOffsets(rule)))
            .ToList();
        var tours = new List<TourChoice>();
        for (var start = 0; start < cycle.Slots; start++)
        {
            var time = cycle.TimeOf(start);
            var allowed = shortestFirst.Where(each => each.Rule.Allows(time)).DistinctBy(each => each.Rule.Hours);
            foreach (var (rule, offsets) in allowed)
            {
                var length = cycle.SlotsIn(rule.Hours);
                var mealLength = (rule.Meal?.Minutes ?? 0) / cycle.SlotMinutes;
                tours.Add(new TourChoice(tours.Count, start, start % cycle.SlotsPerDay, length, mealLength, offsets));
            }
        }

        return [.. tours];
    }

    private TourChoice[][] Across(Func<int, int> kindOfDay) =>
        [
            .. Tours
                .GroupBy(tour => (tour.StartTime, tour.Length, kindOfDay(tour.Start / Cycle.SlotsPerDay)))
                .Select(same => same.ToArray()),
        ];
}
