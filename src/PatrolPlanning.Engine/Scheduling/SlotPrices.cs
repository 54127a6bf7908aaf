using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A lower bound on cost for every set of start times at once. Put a price on a car in each piece: the goal is then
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
        // Running totals two days past the cycle, so that a tour that passes its end needs no wrapping.
        var before = new double[problem.Menu.Pieces.Count + (2 * problem.Menu.Pieces.PerDay) + 1];
        for (var i = 0; i + 1 < before.Length; i++)
            before[i + 1] = before[i] + prices[i % prices.Length];
        double Price(int first, int length) => before[first + length] - before[first];
        double Loses(TourChoice tour, int step)
        {
            var (first, end) = tour.Shape.OffDuty(step);
            return Price(tour.FirstPiece + first, end - first);
        }

        double Earns(TourChoice tour) =>
            Price(tour.FirstPiece, tour.Shape.PieceCount)
            - tour.Shape.ByBreak.Sum(steps => steps.Min(step => Loses(tour, step)));
        this.worth = worth;
        bestRate = new double[ClockTime.MinutesPerDay];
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
        var pieces = folded ? problem.Menu.Pieces.OfOneDay() : problem.Menu.Pieces;
        var cycle = pieces.Cycle;
        var cuts = folded ? [] : problem.Goal.Cuts.All;
        var floors = new int[cycle.Slots];
        foreach (var (slot, floor) in problem.Goal.Floors.Index())
            floors[cycle.Wrap(slot)] += floor;

        using var program = new PriceProgram(pieces, floors, cuts);
        var groups = problem.Groups.Where(group => starts.Contains(group[0].StartTime));
        foreach (var group in folded ? groups.DistinctBy(group => group[0].Shape) : groups)
            program.AddTours(folded ? group[..1] : group, problem.CostOf(group));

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
