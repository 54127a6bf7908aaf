using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The sets of start times whose tours can put a car on duty at every time of day that needs one.</summary>
internal sealed class StartSets
{
    private const int MaskBits = 128;

    private readonly int[] starts;

    // Masks with a bit for each need.
    private readonly UInt128[] reach;
    private readonly UInt128 needed;

    /// <param name="floors">The fewest cars that each slot needs on duty.</param>
    /// <param name="rules">Their tours that must run need their own starts.</param>
    public StartSets(TourMenu menu, int[] floors, IReadOnlyList<TourRule> rules)
    {
        starts = menu.StartTimes;
        var forced = menu.Tours.Where(tour => rules[tour.Shape.RuleIndex].MinCars > 0).Select(tour => tour.StartTime);
        var toCover = menu
            .StartsCovering.Where((_, piece) => floors[menu.Pieces.SlotOf(piece)] > 0)
            .Distinct()
            .ToList();
        Needs = [.. forced.Distinct().Select(start => new[] { start }), .. toCover];

        // Past what a mask holds, an even spread of the needs is kept. That lets more sets through, and loses none.
        var stride = 1 + ((Needs.Count - 1) / MaskBits);
        reach = new UInt128[starts.Length];
        foreach (var (bit, need) in Needs.Where((_, i) => i % stride == 0).Index())
        {
            needed |= UInt128.One << bit;
            foreach (var start in need)
                reach[Array.BinarySearch(starts, start)] |= UInt128.One << bit;
        }
    }

    /// <summary>Lists of start times, of each of which a roster uses at least one.</summary>
    public IReadOnlyList<int[]> Needs { get; }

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
