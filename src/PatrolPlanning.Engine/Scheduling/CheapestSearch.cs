namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Closed means proved: the roster is the cheapest (or any, if any will do), or there is none.</summary>
internal sealed record Found(Roster? Roster, long Bound, bool Closed, int Rounds);

/// <summary>
/// The exact method. The covering program is a relaxation of the goal, so its optimum is a lower bound; if that roster meets
/// the goal it is optimal, and if not it yields cuts. Under maxStartTimes each set of starts is a branch of its own, taken
/// lowest bound first, and all branches share their cuts and prices.
/// </summary>
internal sealed class CheapestSearch(Problem problem, Effort effort, Action<long, Roster?>? progress = null)
{
    private const int MostStartSets = 250_000;
    private readonly PriorityQueue<Branch, (long Bound, double Promise)> open = new();
    private readonly List<SlotPrices> prices = [];
    private readonly long step = problem.CostStep;
    private long ceiling = problem.Ceiling;
    private Roster? best;
    private int rounds;

    /// <param name="known">A roster that is known to meet the goal, to be beaten.</param>
    public Found Run(Roster? known = null)
    {
        Offer(known);
        problem.Goal.Cuts.Seed(effort);
        OpenBranches();
        Explore();
        if (best is null && !IsClosed()) Offer(Repair.FromNothing(problem, effort));
        return new Found(best, LowerBound(), IsClosed(), rounds);
    }

    /// <summary>Searches only the rosters that use these start times.</summary>
    public Roster? Within(int[] starts)
    {
        Push(new Branch(starts));
        Explore();
        return best;
    }

    private void Explore()
    {
        while (!IsClosed() && !effort.IsOver)
        {
            var branch = open.Dequeue();
            if (!RaisesBound(branch)) Solve(branch);
            if (branch.Bound <= ceiling) Push(branch);
        }
    }

    private bool IsClosed() => (problem.AnyWillDo && best is not null) || open.Count == 0 || open.Peek().Bound > ceiling;

    private long LowerBound() => Math.Min(open.Count == 0 ? long.MaxValue : open.Peek().Bound, best is null ? long.MaxValue : problem.CostOf(best));

    private void Push(Branch branch) => open.Enqueue(branch, (problem.AnyWillDo ? 0 : branch.Bound, branch.Promise));

    private void OpenBranches()
    {
        // Every slot's floor must be paid for, at no less than a slot a car.
        var root = new Branch(null) { Bound = problem.AnyWillDo ? 0 : RoundUp(problem.Goal.Floors.Sum()) };
        if (problem.Constraints.MaxStartTimes is { } most && most < problem.Menu.StartTimes.Length
            && new StartSets(problem).OfSize(most, MostStartSets) is { Count: < MostStartSets } sets)
        {
            effort.Spend(3e-7 * sets.Count);
            if (!problem.AnyWillDo)
            {
                var anyStarts = new CoveringProgram(problem with { Constraints = problem.Constraints with { MaxStartTimes = null } });
                root.Bound = anyStarts.Cheapest(root.Bound, ceiling, effort.Part(Math.Min(1, effort.Left / 10))).Bound;
            }

            if (root.Bound <= ceiling) sets.ForEach(starts => Push(new Branch(starts) { Bound = root.Bound }));
        }
        else if (root.Bound <= ceiling)
        {
            Push(root);
        }
    }

    /// <summary>Tries the cheap bounds first: prices found for other branches, then this branch's own linear program.</summary>
    private bool RaisesBound(Branch branch)
    {
        if (branch.Starts is not { } starts) return false;
        var (before, seen) = (branch.Promise, branch.PricesSeen);
        for (; branch.PricesSeen < prices.Count; branch.PricesSeen++) branch.Promise = Math.Max(branch.Promise, prices[branch.PricesSeen].Bound(starts));
        effort.Spend(3e-7 + (1e-8 * (prices.Count - seen)));
        if (branch.Promise == before && !branch.Priced)
        {
            branch.Priced = true;
            if (SlotPrices.For(problem, starts, effort) is { } found)
            {
                prices.Add(found);
                branch.Promise = Math.Max(branch.Promise, found.Bound(starts));
            }
        }

        branch.Bound = Math.Max(branch.Bound, RoundUp(branch.Promise));
        return branch.Promise > before;
    }

    private void Solve(Branch branch)
    {
        rounds++;
        var lowest = branch.Bound;
        var covering = new CoveringProgram(problem, branch.Starts).Cheapest(branch.Bound, ceiling, effort);
        branch.Bound = covering.Bound;
        if (covering.Roster is { } roster)
        {
            var misses = problem.Goal.Misses(roster.OnDuty, effort);
            if (misses.Count > 0) problem.Goal.Cuts.Learn(roster.OnDuty, misses, effort);
            Offer(misses.Count == 0 ? roster : Repair.Mend(problem, roster, ceiling, effort));
        }

        progress?.Invoke(branch.Starts is null ? branch.Bound : lowest, best);
    }

    private void Offer(Roster? roster)
    {
        if (roster is not null && problem.CostOf(roster) <= ceiling) (best, ceiling) = (roster, problem.CostOf(roster) - 1);
    }

    private long RoundUp(double cost) => (long)Math.Ceiling(Math.Min(1e15, cost) / step) * step;

    /// <summary>The rosters that use only these start times, or all rosters if null.</summary>
    private sealed class Branch(int[]? starts)
    {
        public int[]? Starts => starts;

        public long Bound { get; set; }

        /// <summary>The best bound from prices, unrounded, which orders branches of equal bound.</summary>
        public double Promise { get; set; }

        public int PricesSeen { get; set; }

        public bool Priced { get; set; }
    }
}
