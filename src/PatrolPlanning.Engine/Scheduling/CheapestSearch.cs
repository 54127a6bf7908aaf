namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Closed means proved: the roster is the cheapest (or any, if any will do), or there is none.</summary>
internal sealed record Found(Roster? Roster, long Bound, bool Closed, int Rounds);

/// <summary>
/// The exact method. The covering program is a relaxation of the goal, so its optimum is a lower bound; if that roster
/// meets the goal it is optimal, and if not it yields cuts. Under maxStartTimes each set of starts is a branch of its
/// own, taken lowest bound first, and all branches share their cuts and prices.
/// </summary>
internal sealed class CheapestSearch(Problem problem, Effort effort, Action<long, Roster?>? progress = null)
{
    private const int MostStartSets = 250_000;
    private const double GoldenRatio = 0.618;

    // A branch's first integer program gets one slice of effort, and each stall makes the next one longer.
    private const double FirstSlice = 0.4;
    private const double SliceGrowth = 1.5;

    // Dives grow rarer as the search goes on.
    private const double DiveGap = 0.3;
    private const double DiveGrowth = 1.5;

    private const double SecondsPerBranch = 3e-7;
    private const double SecondsPerPricedBound = 1e-8;

    private readonly PriorityQueue<Branch, (long Bound, double Promise)> open = new();
    private readonly List<SlotPrices> prices = [];
    private readonly List<Branch> priced = [];
    private readonly long step = problem.CostStep;
    private long ceiling = problem.Ceiling;
    private Roster? best;
    private double nextDive = effort.Spent + DiveGap;
    private int rounds;
    private int stretches;

    /// <summary>A week is priced folded onto one day first, and then in full.</summary>
    private int Pricings => problem.Menu.Cycle.IsWeek ? 2 : 1;

    /// <param name="known">A roster that is known to meet the goal, to be beaten.</param>
    public Found Run(Roster? known = null)
    {
        Offer(known);
        problem.Goal.Cuts.Seed(effort.Part(effort.Left / 4));
        OpenBranches();
        Explore();
        if (best is null && !IsClosed())
            Offer(Repair.FromNothing(problem, effort));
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
            if (!RaisesBound(branch))
                Solve(branch);
            if (branch.Bound <= ceiling)
                Push(branch);
            if (!IsClosed())
                Dive();
            progress?.Invoke(LowerBound(), best);
        }
    }

    private bool IsClosed() =>
        (problem.AnyWillDo && best is not null) || open.Count == 0 || open.Peek().Bound > ceiling;

    private long LowerBound() =>
        Math.Min(
            open.Count == 0 ? long.MaxValue : open.Peek().Bound,
            best is null ? long.MaxValue : problem.CostOf(best)
        );

    /// <summary>Where any roster will do, bounds decide nothing, so branches take turns.</summary>
    private void Push(Branch branch) =>
        open.Enqueue(branch, (problem.AnyWillDo ? branch.Stalls : branch.Bound, branch.Promise));

    private void OpenBranches()
    {
        // Every slot's floor must be paid for, at no less than a slot a car.
        var unitsInSlot = problem.Menu.Cycle.SlotMinutes / problem.Menu.UnitMinutes;
        var bound =
            problem.AnyWillDo || problem.CountsOfficers
                ? 0
                : RoundUp(problem.Goal.Floors.Sum(floor => (long)floor) * unitsInSlot);
        if (StartSetsToBranchOn() is not { } sets)
        {
            if (bound <= ceiling)
                Push(new Branch(starts: null) { Bound = bound });
            return;
        }

        effort.Spend(SecondsPerBranch * sets.Count);
        if (!problem.AnyWillDo)
        {
            var anyStarts = new CoveringProgram(problem.WithMaxStartTimes(null));
            var part = effort.Part(Math.Min(FirstSlice, effort.Left / 10));
            bound = anyStarts.Cheapest(bound, ceiling, attempt: 0, part).Bound;
        }

        if (bound <= ceiling)
            sets.ForEach(starts => Push(new Branch(starts) { Bound = bound }));
    }

    /// <summary>
    /// Null where starts are not limited, or their sets are too many to list. Prices cannot bound officers.
    /// </summary>
    private List<int[]>? StartSetsToBranchOn()
    {
        if (
            problem.Constraints.MaxStartTimes is not { } most
            || most >= problem.Menu.StartTimes.Length
            || problem.CountsOfficers
        )
            return null;
        var sets = problem.StartSets().OfSize(most, MostStartSets);
        return sets.Count < MostStartSets ? sets : null;
    }

    /// <summary>
    /// Tries the cheap bounds first: prices found for other branches, then this branch's own linear programs.
    /// </summary>
    private bool RaisesBound(Branch branch)
    {
        if (branch.Starts is not { } starts)
            return false;
        var before = branch.Promise;
        for (var i = branch.PricesSeen; i < prices.Count; i++)
            branch.Promise = Math.Max(branch.Promise, prices[i].Bound(starts));
        effort.Spend(SecondsPerBranch + (SecondsPerPricedBound * (prices.Count - branch.PricesSeen)));
        branch.PricesSeen = prices.Count;
        while (branch.Promise == before && branch.Pricings < Pricings)
        {
            branch.Pricings++;
            if (SlotPrices.For(problem, starts, folded: branch.Pricings < Pricings, effort) is not { } found)
                continue;
            prices.Add(found);
            branch.Promise = Math.Max(branch.Promise, found.Bound(starts));
            if (branch.Pricings == Pricings)
                priced.Add(branch);
        }

        branch.Bound = Math.Max(branch.Bound, RoundUp(branch.Promise));
        return branch.Promise > before;
    }

    /// <summary>
    /// Where pricing drags on, solves the most promising branch so far, so that a time limit finds a good roster in
    /// hand.
    /// </summary>
    private void Dive()
    {
        if (effort.Spent < nextDive)
            return;
        priced.RemoveAll(branch => branch.Bound > ceiling);
        if (priced.MinBy(branch => branch.Promise) is not { } chosen)
            return;
        priced.Remove(chosen);
        Solve(new Branch(chosen.Starts) { Bound = chosen.Bound });
        nextDive = DiveGap + (DiveGrowth * effort.Spent);
    }

    private void Solve(Branch branch)
    {
        var slice = FirstSlice * Math.Pow(SliceGrowth, branch.Stalls);
        var program = new CoveringProgram(problem, branch.Starts);
        var covering = program.Cheapest(branch.Bound, ceiling, attempt: branch.Stalls, effort.Part(slice));
        branch.Bound = covering.Bound;
        rounds++;
        Examine(covering.Roster);
        if (covering.Closed)
            return;
        branch.Stalls++;
        if (branch.Starts is null && !problem.CountsOfficers)
            ImproveInParts(branch, effort.Part(slice));
    }

    /// <summary>
    /// Solves one stretch of the cycle at a time around the best roster. It finds rosters and proves nothing.
    /// </summary>
    private void ImproveInParts(Branch branch, Effort part)
    {
        while (best is not null && branch.Bound <= ceiling && !part.IsOver)
        {
            var program = new CoveringProgram(problem).Keeping(best, free: StartsInStretch(stretches));
            stretches++;
            Examine(program.Cheapest(bound: 0, ceiling, attempt: 0, part.Part(FirstSlice / 3)).Roster);
        }
    }

    /// <summary>
    /// Picks the tours of the stretch with this number: 2, 3 or 4 sixths of a day, or tenths of a week.
    /// </summary>
    private Func<TourChoice, bool> StartsInStretch(int number)
    {
        var cycle = problem.Menu.Cycle;
        var turn = problem.Constraints.SameEveryDay ? cycle.SlotsPerDay : cycle.Slots;
        var parts = turn > cycle.SlotsPerDay ? 10 : 6;
        var length = turn * (2 + (number % 3)) / parts;

        // Stepping by the golden ratio spreads the stretches evenly without ever repeating one soon.
        var first = (int)(number * GoldenRatio * turn) % turn;
        return tour => (tour.FirstSlot + turn - first) % turn < length;
    }

    private void Examine(Roster? roster)
    {
        if (roster is null)
            return;
        Fielding.FieldAll(problem, roster);
        var misses = problem.Goal.Misses(roster.OnDuty, effort);
        if (misses.Count > 0)
            problem.Goal.Cuts.Learn(roster.OnDuty, misses, effort);
        Offer(misses.Count == 0 ? roster : Repair.Mend(problem, roster, ceiling, effort));
    }

    private void Offer(Roster? roster)
    {
        if (roster is null || problem.CostOf(roster) > ceiling)
            return;
        best = roster;
        ceiling = problem.CostOf(roster) - 1;
    }

    private long RoundUp(double cost)
    {
        // Prices can give a bound too large for a long.
        const double largest = 1e15;
        return (long)Math.Ceiling(Math.Min(largest, cost) / step) * step;
    }

    /// <summary>The rosters that use only these start times, or all rosters if null.</summary>
    private sealed class Branch(int[]? starts)
    {
        public int[]? Starts => starts;

        public long Bound { get; set; }

        /// <summary>The best bound from prices, unrounded, which orders branches of equal bound.</summary>
        public double Promise { get; set; }

        public int PricesSeen { get; set; }

        public int Pricings { get; set; }

        public int Stalls { get; set; }
    }
}
