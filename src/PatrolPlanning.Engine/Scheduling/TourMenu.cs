using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>A tour that may be worked. Offsets count slots from its start. With no meal it has one meal place, of length 0.</summary>
internal sealed record TourChoice(int Index, int Start, int StartTime, int Length, int MealLength, int[] MealOffsets)
{
    public bool Eats(int place, int offset) => offset >= MealOffsets[place] && offset < MealOffsets[place] + MealLength;

    /// <summary>False where every allowed meal takes this slot.</summary>
    public bool CanWork(int offset) => offset < Length && !(Eats(0, offset) && Eats(MealOffsets.Length - 1, offset));
}

/// <summary>Every tour that a plan allows, on every day of its cycle.</summary>
internal sealed class TourMenu
{
    private readonly TourChoice[][] alone;
    private readonly TourChoice[][] daily;

    public TourMenu(Cycle cycle, IReadOnlyList<TourRule> rules, int[]? likeDays = null)
    {
        Cycle = cycle;
        var offsets = rules.Select(rule => rule.Meal is null ? [0] : rule.MealOffsets(cycle.SlotMinutes)).ToArray();
        var tours = new List<TourChoice>();
        for (var start = 0; start < cycle.Slots; start++)
        {
            foreach (
                var (i, rule) in rules
                    .Index()
                    .Where(pair => pair.Item.Allows(cycle.TimeOf(start)))
                    .DistinctBy(pair => pair.Item.Hours)
                    .OrderBy(pair => pair.Item.Hours)
            )
                tours.Add(
                    new TourChoice(
                        tours.Count,
                        start,
                        start % cycle.SlotsPerDay,
                        cycle.SlotsIn(rule.Hours),
                        (rule.Meal?.Minutes ?? 0) / cycle.SlotMinutes,
                        offsets[i]
                    )
                );
        }

        Tours = [.. tours];
        StartTimes = [.. tours.Select(tour => tour.StartTime).Distinct()];
        alone =
        [
            .. tours
                .GroupBy(tour =>
                    likeDays is null
                        ? (tour.Index, 0, 0)
                        : (tour.StartTime, tour.Length, likeDays[tour.Start / cycle.SlotsPerDay])
                )
                .Select(same => same.ToArray()),
        ];
        daily = [.. tours.GroupBy(tour => (tour.StartTime, tour.Length)).Select(same => same.ToArray())];
    }

    public Cycle Cycle { get; }

    public TourChoice[] Tours { get; }

    /// <summary>The clock times at which a tour may start, as slots of the day, in order.</summary>
    public int[] StartTimes { get; }

    /// <summary>The sets of tours that must have the same cars.</summary>
    public TourChoice[][] Groups(Constraints constraints) => constraints.SameEveryDay ? daily : alone;

    public int OffsetIn(TourChoice tour, int slot) => Cycle.Wrap(slot - tour.Start);
}
