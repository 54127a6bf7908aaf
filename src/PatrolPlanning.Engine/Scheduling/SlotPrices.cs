namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A lower bound on cost for every set of start times at once. Put a price on a car in each slot: the goal is then
/// worth a known sum, and a tour earns at most some rate on its cost, so no roster costs less than that sum over the
/// best rate among its starts. The prices come from a linear program's duals, but the bound holds for any prices at
/// all.
/// </summary>
internal sealed class SlotPrices
{
    private const double SmallestRate = 1e-6;
    private const double RoundingMargin = 1 - 1e-9;
    private readonly double worth;
    private readonly double[] bestRate;

    private SlotPrices(Problem problem, double[] prices, double worth)
    {
        var cycle = problem.Menu.Cycle;

        // Running totals over two cycles, so that a tour that passes the end needs no wrapping.
        var before = new double[(2 * cycle.Slots) + 1];
        for (var i = 0; i < 2 * cycle.Slots; i++)
            before[i + 1] = before[i] + prices[i % prices.Length];
        double Price(int first, int length) => before[first + length] - before[first];
        double Earns(TourChoice tour) =>
            Price(tour.Start, tour.Length)
            - tour.MealOffsets.Min(offset => Price(tour.Start + offset, tour.MealLength));
        this.worth = worth;
        bestRate = new double[cycle.SlotsPerDay];
        foreach (var group in problem.Groups)
        {
            var start = group[0].StartTime;
            bestRate[start] = Math.Max(bestRate[start], group.Sum(Earns) / problem.CostOf(group));
        }
    }

    /// <summary>The prices that are best for these starts, or null if the linear program gives none.</summary>
    /// <param name="folded">
    /// Lays a week's days on one. Such prices are weaker, but quicker to find and of use to more sets.
    /// </param>
    public static SlotPrices? For(Problem problem, int[] starts, bool folded, Effort effort)
    {
        var cycle = folded ? problem.Menu.Cycle with { Days = 1 } : problem.Menu.Cycle;
        var cuts = folded ? [] : problem.Goal.Cuts.All;
        var floors = new int[cycle.Slots];
        foreach (var (slot, floor) in problem.Goal.Floors.Index())
            floors[cycle.Wrap(slot)] += floor;

        using var program = new PriceProgram(cycle, floors, cuts);
        foreach (var group in problem.Groups)
        {
            if (group[0].Start < cycle.Slots && starts.Contains(group[0].StartTime))
                program.AddTours(group.Where(tour => tour.Start < cycle.Slots), problem.CostOf(group));
        }

        if (!program.Solve(effort))
            return null;
        var (prices, worth) = program.Prices();
        return new SlotPrices(problem, prices, worth);
    }

    public double Bound(int[] starts)
    {
        var rate = SmallestRate;
        foreach (var start in starts)
            rate = Math.Max(rate, bestRate[start]);
        return worth / rate * RoundingMargin;
    }
}
