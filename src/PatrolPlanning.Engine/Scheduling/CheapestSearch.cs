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
    private const double FirstSlice = 0.4;
    private readonly PriorityQueue<Branch, (long Bound, double Promise)> open = new();
    private readonly List<SlotPrices> prices = [];
    private readonly List<Branch> priced = [];
    private readonly long step = problem.CostStep;
    private long ceiling = problem.Ceiling;
    private Roster? best;
    private double nextDive = effort.Spent + 0.3;
    private int rounds;
    private int stretches;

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

    private void Push(Branch branch) =>
        open.Enqueue(branch, (problem.AnyWillDo ? branch.Stalls : branch.Bound, branch.Promise));

    private void OpenBranches()
    {
        // Every slot's floor must be paid for, at no less than a slot a car.
        var root = new Branch(null) { Bound = problem.AnyWillDo ? 0 : RoundUp(problem.Goal.Floors.Sum()) };
        if (
            problem.Constraints.MaxStartTimes is { } most
            && most < problem.Menu.StartTimes.Length
            && new StartSets(problem).OfSize(most, MostStartSets) is { Count: < MostStartSets } sets
        )
        {
            effort.Spend(3e-7 * sets.Count);
            if (!problem.AnyWillDo)
            {
                var anyStarts = new CoveringProgram(
                    problem with
                    {
                        Constraints = problem.Constraints with { MaxStartTimes = null },
                    }
                );
                root.Bound = anyStarts
                    .Cheapest(root.Bound, ceiling, 0, effort.Part(Math.Min(FirstSlice, effort.Left / 10)))
                    .Bound;
            }

            if (root.Bound <= ceiling)
                sets.ForEach(starts => Push(new Branch(starts) { Bound = root.Bound }));
        }
        else if (root.Bound <= ceiling)
        {
            Push(root);
        }
    }

    /// <summary>Tries the cheap bounds first: prices found for other branches, then this branch's own linear programs.</summary>
    private bool RaisesBound(Branch branch)
    {
        if (branch.Starts is not { } starts)
            return false;
        var (before, seen) = (branch.Promise, branch.PricesSeen);
        for (; branch.PricesSeen < prices.Count; branch.PricesSeen++)
            branch.Promise = Math.Max(branch.Promise, prices[branch.PricesSeen].Bound(starts));
        effort.Spend(3e-7 + (1e-8 * (branch.PricesSeen - seen)));
        while (branch.Promise == before && branch.Pricings < Pricings)
        {
            if (SlotPrices.For(problem, starts, folded: ++branch.Pricings < Pricings, effort) is not { } found)
                continue;
            prices.Add(found);
            branch.Promise = Math.Max(branch.Promise, found.Bound(starts));
            if (branch.Pricings == Pricings)
                priced.Add(branch);
        }

        branch.Bound = Math.Max(branch.Bound, RoundUp(branch.Promise));
        return branch.Promise > before;
    }

    /// <summary>Where pricing drags on, solves the most promising branch so far, so that a time limit finds a good roster in hand.</summary>
    private void Dive()
    {
        if (effort.Spent < nextDive)
            return;
        priced.RemoveAll(branch => branch.Bound > ceiling);
        if (priced.MinBy(branch => branch.Promise) is not { } chosen)
            return;
        priced.Remove(chosen);
        Solve(new Branch(chosen.Starts) { Bound = chosen.Bound });
        nextDive = 0.3 + (1.5 * effort.Spent);
    }

    private void Solve(Branch branch)
    {
        var slice = FirstSlice * Math.Pow(1.5, branch.Stalls);
        var covering = new CoveringProgram(problem, branch.Starts).Cheapest(
            branch.Bound,
            ceiling,
            branch.Stalls,
            effort.Part(slice)
        );
        (branch.Bound, rounds) = (covering.Bound, rounds + 1);
        Examine(covering.Roster);
        if (covering.Closed)
            return;
        branch.Stalls++;
        if (branch.Starts is null)
            ImproveInParts(branch, effort.Part(slice));
    }

    /// <summary>Solves one stretch of the cycle at a time around the best roster. It finds rosters and proves nothing.</summary>
    private void ImproveInParts(Branch branch, Effort part)
    {
        var cycle = problem.Menu.Cycle;
        var turn = problem.Constraints.SameEveryDay ? cycle.SlotsPerDay : cycle.Slots;
        while (best is not null && branch.Bound <= ceiling && !part.IsOver)
        {
            // Stepping by the golden ratio spreads the stretches evenly without ever repeating one soon.
            var (first, length) = (
                (int)(stretches * 0.618 * turn) % turn,
                turn * (2 + (stretches++ % 3)) / (turn > cycle.SlotsPerDay ? 10 : 6)
            );
            var program = new CoveringProgram(problem).Keeping(best, tour =>
                (tour.Start + turn - first) % turn < length
            );
            Examine(program.Cheapest(0, ceiling, 0, part.Part(FirstSlice / 3)).Roster);
        }
    }

    private void Examine(Roster? roster)
    {
        if (roster is null)
            return;
        var misses = problem.Goal.Misses(roster.OnDuty, effort);
        if (misses.Count > 0)
            problem.Goal.Cuts.Learn(roster.OnDuty, misses, effort);
        Offer(misses.Count == 0 ? roster : Repair.Mend(problem, roster, ceiling, effort));
    }

    private void Offer(Roster? roster)
    {
        if (roster is not null && problem.CostOf(roster) <= ceiling)
            (best, ceiling) = (roster, problem.CostOf(roster) - 1);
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

        public int Pricings { get; set; }

        public int Stalls { get; set; }
    }
}
