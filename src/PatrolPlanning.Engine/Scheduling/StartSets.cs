namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The sets of start times whose tours can put a car on duty at every time of day that needs one.</summary>
internal sealed class StartSets
{
    private readonly int[] starts;
    private readonly UInt128[] reach;
    private readonly UInt128 needed;

    public StartSets(Problem problem)
    {
        var perDay = problem.Menu.Cycle.SlotsPerDay;
        UInt128 Times(IEnumerable<int> slots) =>
            slots.Aggregate(UInt128.Zero, (mask, slot) => mask | (UInt128.One << (slot % perDay)));
        starts = problem.Menu.StartTimes;
        reach =
        [
            .. starts.Select(start =>
                Times(
                    problem
                        .Menu.Tours.Where(tour => tour.Start == start)
                        .SelectMany(tour =>
                            Enumerable.Range(0, tour.Length).Where(tour.CanWork).Select(offset => start + offset)
                        )
                )
            ),
        ];
        NeededTimes =
        [
            .. problem
                .Goal.Floors.Index()
                .Where(floor => floor.Item > 0)
                .Select(floor => floor.Index % perDay)
                .Distinct(),
        ];
        needed = Times(NeededTimes);
    }

    public int[] NeededTimes { get; }

    public IEnumerable<int> Covering(int time) => starts.Where((_, i) => ((reach[i] >> time) & 1) == 1);

    /// <summary>The covering sets of exactly this size, in order, up to <paramref name="most"/> of them.</summary>
    public List<int[]> OfSize(int size, int most)
    {
        var (sets, chosen) = (new List<int[]>(), new int[size]);
        var later = new UInt128[starts.Length + 1];
        for (var i = starts.Length - 1; i >= 0; i--)
            later[i] = later[i + 1] | reach[i];
        var widest = reach.Max(mask => (int)UInt128.PopCount(mask));
        void Choose(int depth, int from, UInt128 open)
        {
            if ((int)UInt128.PopCount(open) > (size - depth) * widest)
                return;
            if (depth == size)
                sets.Add([.. chosen]);
            for (
                var i = from;
                depth < size && i <= starts.Length - (size - depth) && sets.Count < most && (open & ~later[i]) == 0;
                i++
            )
            {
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
