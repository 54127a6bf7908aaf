using Google.OrTools.LinearSolver;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// A lower bound on cost for every set of start times at once. Put a price on a car in each slot: the goal is then worth
/// a known sum, and a tour earns at most some rate on its cost, so no roster costs less than that sum over the best rate
/// among its starts. The prices come from a linear program's duals, but the bound holds for any prices at all.
/// </summary>
internal sealed class SlotPrices
{
    private readonly double worth;
    private readonly double[] bestRate;

    private SlotPrices(Problem problem, double[] prices, double worth)
    {
        var cycle = problem.Menu.Cycle;
        var before = new double[(2 * cycle.Slots) + 1];
        for (var i = 0; i < 2 * cycle.Slots; i++)
            before[i + 1] = before[i] + prices[i % prices.Length];
        double Price(int first, int length) => before[first + length] - before[first];
        double Earns(TourChoice tour) =>
            Price(tour.Start, tour.Length)
            - tour.MealOffsets.Min(offset => Price(tour.Start + offset, tour.MealLength));
        (this.worth, bestRate) = (worth, new double[cycle.SlotsPerDay]);
        foreach (var group in problem.Groups)
            bestRate[group[0].StartTime] = Math.Max(
                bestRate[group[0].StartTime],
                group.Sum(Earns) / problem.CostOf(group)
            );
    }

    /// <summary>The prices that are best for these starts, or null if the linear program gives none.</summary>
    /// <param name="folded">Lays a week's days on one. Such prices are weaker, but quicker to find and of use to more sets.</param>
    public static SlotPrices? For(Problem problem, int[] starts, bool folded, Effort effort)
    {
        var cycle = folded ? problem.Menu.Cycle with { Days = 1 } : problem.Menu.Cycle;
        var cuts = folded ? [] : problem.Goal.Cuts.All;
        var floors = new int[cycle.Slots];
        foreach (var (slot, floor) in problem.Goal.Floors.Index())
            floors[cycle.Wrap(slot)] += floor;

        // Row s: cars on duty − spare[s] = floor. A cut becomes Σ spare / (cars asked − floor) ≥ 1.
        using var solver = new Solver("prices", Solver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
        using var cost = solver.Objective();
        List<Variable> columns = [];
        List<Constraint> rows = [];
        int NewColumn(double price)
        {
            columns.Add(solver.MakeNumVar(0, double.PositiveInfinity, ""));
            cost.SetCoefficient(columns[^1], price);
            return columns.Count - 1;
        }

        int NewRow(double least)
        {
            rows.Add(solver.MakeConstraint(least, double.PositiveInfinity));
            return rows.Count - 1;
        }

        void Put(int row, int column, double value) => rows[row].SetCoefficient(columns[column], value);

        foreach (var floor in floors)
            Put(NewRow(floor), NewColumn(0), -1);
        foreach (var cut in cuts)
        {
            var row = NewRow(1);
            foreach (var term in cut)
                Put(row, term.Slot, 1.0 / (term.Cars - floors[term.Slot]));
        }

        foreach (
            var group in problem.Groups.Where(group =>
                group[0].Start < cycle.Slots && starts.Contains(group[0].StartTime)
            )
        )
        {
            var cars = NewColumn(problem.CostOf(group));
            foreach (var tour in group.Where(tour => tour.Start < cycle.Slots))
            {
                var allEat = NewRow(0);
                Put(allEat, cars, -1);
                foreach (var slot in cycle.Run(tour.Start, tour.Length))
                    Put(slot, cars, 1);
                foreach (var offset in tour.MealOffsets)
                {
                    var eating = NewColumn(0);
                    Put(allEat, eating, 1);
                    foreach (var slot in cycle.Run(tour.Start + offset, tour.MealLength))
                        Put(slot, eating, -1);
                }
            }
        }

        var status = solver.Solve();
        effort.Spend(2e-4 + (1e-5 * (rows.Count + columns.Count)));
        if (status != Solver.ResultStatus.OPTIMAL)
            return null;

        var (prices, cutPrices, cutWorth) = (new double[floors.Length], new double[floors.Length], 0.0);
        foreach (var (i, cut) in cuts.Index())
        {
            var dual = Math.Max(0, rows[floors.Length + i].DualValue());
            cutWorth += dual;
            foreach (var term in cut)
                cutPrices[term.Slot] += dual / (term.Cars - floors[term.Slot]);
        }

        for (var slot = 0; slot < prices.Length; slot++)
            prices[slot] = Math.Max(cutPrices[slot], rows[slot].DualValue());
        return new SlotPrices(problem, prices, cutWorth + prices.Select((price, slot) => price * floors[slot]).Sum());
    }

    public double Bound(int[] starts)
    {
        var rate = 1e-6;
        foreach (var start in starts)
            rate = Math.Max(rate, bestRate[start]);
        return worth / rate * (1 - 1e-9);
    }
}
