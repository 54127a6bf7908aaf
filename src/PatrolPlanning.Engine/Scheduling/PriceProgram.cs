using Google.OrTools.LinearSolver;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// The linear relaxation whose duals price the slots. It has a row for each slot, cars on duty − spare ≥ floor, and
/// one for each cut, Σ spare / (cars asked − floor) ≥ 1.
/// </summary>
internal sealed class PriceProgram : IDisposable
{
    private const double SecondsToStart = 2e-4;
    private const double SecondsPerRowOrColumn = 1e-5;
    private readonly Solver solver = new("prices", Solver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    private readonly Google.OrTools.LinearSolver.Objective cost;
    private readonly Cycle cycle;
    private readonly int[] floors;
    private readonly IReadOnlyList<AtLeast[]> cuts;

    // The first rows are the slots', then the cuts'. The first columns are the slots' spare cars.
    private readonly List<Constraint> rows = [];
    private readonly List<Variable> columns = [];

    public PriceProgram(Cycle cycle, int[] floors, IReadOnlyList<AtLeast[]> cuts)
    {
        this.cycle = cycle;
        this.floors = floors;
        this.cuts = cuts;
        cost = solver.Objective();
        foreach (var floor in floors)
        {
            var row = NewRow(least: floor);
            row.SetCoefficient(NewColumn(price: 0), -1);
        }

        foreach (var cut in cuts)
        {
            var row = NewRow(least: 1);
            foreach (var term in cut)
                row.SetCoefficient(columns[term.Slot], 1.0 / AboveFloor(term));
        }
    }

    /// <summary>Adds tours that share one count of cars, each of which costs this much.</summary>
    public void AddTours(IEnumerable<TourChoice> tours, long price)
    {
        var cars = NewColumn(price);
        foreach (var tour in tours)
        {
            var allEat = NewRow(least: 0);
            allEat.SetCoefficient(cars, -1);
            foreach (var slot in cycle.Run(tour.Start, tour.Length))
                rows[slot].SetCoefficient(cars, 1);
            foreach (var offset in tour.MealOffsets)
            {
                var eating = NewColumn(price: 0);
                allEat.SetCoefficient(eating, 1);
                foreach (var slot in cycle.Run(tour.Start + offset, tour.MealLength))
                    rows[slot].SetCoefficient(eating, -1);
            }
        }
    }

    /// <summary>Whether it reached an optimum, and so has prices.</summary>
    public bool Solve(Effort effort)
    {
        var status = solver.Solve();
        effort.Spend(SecondsToStart + (SecondsPerRowOrColumn * (rows.Count + columns.Count)));
        return status == Solver.ResultStatus.OPTIMAL;
    }

    /// <summary>The price of a car in each slot, and what the floors and cuts are worth at those prices.</summary>
    public (double[] Prices, double Worth) Prices()
    {
        var cutPrices = new double[floors.Length];
        var cutWorth = 0.0;
        foreach (var (i, cut) in cuts.Index())
        {
            var dual = Math.Max(0, rows[floors.Length + i].DualValue());
            cutWorth += dual;
            foreach (var term in cut)
                cutPrices[term.Slot] += dual / AboveFloor(term);
        }

        double[] prices = [.. cutPrices.Select((price, slot) => Math.Max(price, rows[slot].DualValue()))];
        var floorWorth = prices.Select((price, slot) => price * floors[slot]).Sum();
        return (prices, cutWorth + floorWorth);
    }

    public void Dispose()
    {
        cost.Dispose();
        solver.Dispose();
    }

    private int AboveFloor(AtLeast term) => term.Cars - floors[term.Slot];

    private Variable NewColumn(double price)
    {
        var column = solver.MakeNumVar(0, double.PositiveInfinity, "");
        cost.SetCoefficient(column, price);
        columns.Add(column);
        return column;
    }

    private Constraint NewRow(double least)
    {
        var row = solver.MakeConstraint(least, double.PositiveInfinity);
        rows.Add(row);
        return row;
    }
}
