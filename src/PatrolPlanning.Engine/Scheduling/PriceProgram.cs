using Google.OrTools.LinearSolver;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// The linear relaxation whose duals price the slots. It has a row for each piece, cars on duty − spare ≥ floor, and
/// one for each cut, Σ spare / (cars asked − floor) ≥ 1.
/// </summary>
internal sealed class PriceProgram : IDisposable
{
    private const double SecondsToStart = 2e-4;
    private const double SecondsPerRowOrColumn = 1e-5;
    private readonly Solver solver = new("prices", Solver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    private readonly Google.OrTools.LinearSolver.Objective cost;
    private readonly Pieces pieces;
    private readonly int[] floors;
    private readonly IReadOnlyList<AtLeast[]> cuts;

    // The first rows are the pieces', then the cuts'. The first columns are the slots' spare cars.
    private readonly List<Constraint> rows = [];
    private readonly List<Variable> columns = [];

    public PriceProgram(Pieces pieces, int[] floors, IReadOnlyList<AtLeast[]> cuts)
    {
        this.pieces = pieces;
        this.floors = floors;
        this.cuts = cuts;
        cost = solver.Objective();
        foreach (var (slot, floor) in floors.Index())
        {
            var spare = NewColumn(price: 0);
            for (var piece = pieces.FirstIn(slot); piece < pieces.FirstIn(slot + 1); piece++)
                NewRow(least: floor).SetCoefficient(spare, -1);
        }

        foreach (var cut in cuts)
        {
            var row = NewRow(least: 1);
            foreach (var term in cut)
                row.SetCoefficient(columns[term.Slot], 1.0 / AboveFloor(term));
        }
    }

    /// <summary>
    /// Adds tours that share one count of cars, each of which costs this much. That breaks may not overlap is let go.
    /// </summary>
    public void AddTours(IEnumerable<TourChoice> tours, long price)
    {
        var cars = NewColumn(price);
        foreach (var tour in tours)
        {
            foreach (var piece in pieces.Run(tour.FirstPiece, tour.Shape.PieceCount))
                rows[piece].SetCoefficient(cars, rows[piece].GetCoefficient(cars) + 1);
            foreach (var steps in tour.Shape.ByBreak)
                AddBreak(tour, cars, steps.Select(tour.Shape.OffDuty).Distinct());
        }
    }

    /// <summary>Whether it reached an optimum, and so has prices.</summary>
    public bool Solve(Effort effort)
    {
        var status = solver.Solve();
        effort.Spend(SecondsToStart + (SecondsPerRowOrColumn * (rows.Count + columns.Count)));
        return status == Solver.ResultStatus.OPTIMAL;
    }

    /// <summary>The price of a car in each piece, and what the floors and cuts are worth at those prices.</summary>
    public (double[] Prices, double Worth) Prices()
    {
        var cutPrices = new double[floors.Length];
        var cutWorth = 0.0;
        foreach (var (i, cut) in cuts.Index())
        {
            var dual = Math.Max(0, rows[pieces.Count + i].DualValue());
            cutWorth += dual;
            foreach (var term in cut)
                cutPrices[term.Slot] += dual / AboveFloor(term);
        }

        // A slot's pieces together must be worth what its cuts take a spare car to be worth.
        double[] prices = [.. rows.Take(pieces.Count).Select(row => Math.Max(0, row.DualValue()))];
        foreach (var (slot, price) in cutPrices.Index())
        {
            var first = pieces.FirstIn(slot);
            prices[first] = Math.Max(prices[first], price - prices[pieces.In(slot)].Skip(1).Sum());
        }

        var floorWorth = prices.Select((price, piece) => price * floors[pieces.SlotOf(piece)]).Sum();
        return (prices, cutWorth + floorWorth);
    }

    public void Dispose()
    {
        cost.Dispose();
        solver.Dispose();
    }

    private void AddBreak(TourChoice tour, Variable cars, IEnumerable<(int First, int End)> places)
    {
        var allEat = NewRow(least: 0);
        allEat.SetCoefficient(cars, -1);
        foreach (var (first, end) in places)
        {
            var eating = NewColumn(price: 0);
            allEat.SetCoefficient(eating, 1);
            foreach (var piece in pieces.Run(tour.FirstPiece + first, end - first))
                rows[piece].SetCoefficient(eating, -1);
        }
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
