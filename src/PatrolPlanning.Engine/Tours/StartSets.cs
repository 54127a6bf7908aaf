namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The sets of start times whose tours can put a car on duty at every time of day that needs one.</summary>
internal sealed class StartSets
{
    private readonly int[] starts;

    // Masks with a bit for each slot of the day, so a day can have at most 128 slots.
    private readonly UInt128[] reach;
    private readonly UInt128 needed;

    /// <param name="floors">The fewest cars that each slot needs on duty.</param>
    public StartSets(TourMenu menu, int[] floors)
    {
        var perDay = menu.Cycle.SlotsPerDay;
        UInt128 Times(IEnumerable<int> slots) =>
            slots.Aggregate(UInt128.Zero, (mask, slot) => mask | (UInt128.One << (slot % perDay)));
        IEnumerable<int> Worked(TourChoice tour) =>
            Enumerable.Range(0, tour.Length).Where(tour.CanWork).Select(offset => tour.Start + offset);
        starts = menu.StartTimes;
        reach = [.. starts.Select(start => Times(menu.Tours.Where(tour => tour.Start == start).SelectMany(Worked)))];
        var neededSlots = Enumerable.Range(0, floors.Length).Where(slot => floors[slot] > 0);
        NeededTimes = [.. neededSlots.Select(slot => slot % perDay).Distinct()];
        needed = Times(NeededTimes);
    }

    public int[] NeededTimes { get; }

    public IEnumerable<int> StartsCovering(int time) => starts.Where((_, i) => ((reach[i] >> time) & 1) == 1);

    /// <summary>The covering sets of exactly this size, in order, up to <paramref name="most"/> of them.</summary>
    public List<int[]> OfSize(int size, int most)
    {
        var sets = new List<int[]>();
        var chosen = new int[size];

        // What the starts from each one on can reach between them.
        var later = new UInt128[starts.Length + 1];
        for (var i = starts.Length - 1; i >= 0; i--)
            later[i] = later[i + 1] | reach[i];
        var widest = reach.Max(mask => (int)UInt128.PopCount(mask));
        void Choose(int depth, int from, UInt128 open)
        {
            if ((int)UInt128.PopCount(open) > (size - depth) * widest)
                return;
            if (depth == size)
            {
                sets.Add([.. chosen]);
                return;
            }

            var last = starts.Length - (size - depth);
            for (var i = from; i <= last && sets.Count < most; i++)
            {
                var outOfReach = open & ~later[i];
                if (outOfReach != 0)
                    return;
                chosen[depth] = starts[i];
                Choose(depth + 1, i + 1, open & ~reach[i]);
            }
        }

        Choose(0, 0, needed);
        return sets;
    }

    /// <summary>One covering set of the smallest size, if there is any.</summary>
    public int[]? Smallest() => Enumerable.Range(1, starts.Length).SelectMany(size => OfSize(size, 1)).FirstOrDefault();
}
