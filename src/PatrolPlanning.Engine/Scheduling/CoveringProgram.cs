using Google.OrTools.Sat;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>
/// The best roster found, if any, and a cost that no roster goes below. Not closed means that the effort ran out.
/// </summary>
internal sealed record Covering(Roster? Roster, long Bound, bool Closed);

/// <summary>The report's integer program (A) in CP-SAT, on a goal's floors and cuts.</summary>
internal sealed class CoveringProgram
{
    // The order of rows decides which of several equal rosters is found.
    private static readonly ConstraintKind[] RowOrder = Constraints.KindsLedBy("maxCars", "maxCarsAtOnce");

    private readonly CpModel model = new();
    private readonly Problem problem;
    private readonly List<TourGroup> groups = [];
    private readonly List<(TourChoice Tour, int Place, IntVar Cars)> meals = [];
    private readonly LinearExprBuilder[] onDuty;
    private readonly LinearExprBuilder[] carsOut;
    private readonly TourVariables variables;

    /// <param name="starts">If given, only tours at these start times may run.</param>
    public CoveringProgram(Problem problem, int[]? starts = null)
    {
        this.problem = problem;
        onDuty = [.. problem.Goal.Floors.Select(_ => LinearExpr.NewBuilder())];
        carsOut = [.. problem.Goal.Floors.Select(_ => LinearExpr.NewBuilder())];
        variables = new TourVariables(model, problem.Menu, problem.Goal.Floors, groups, carsOut);
        var mostAsked = problem.Goal.Floors.ToArray();
        foreach (var term in problem.Goal.Cuts.All.SelectMany(cut => cut))
            mostAsked[term.Slot] = Math.Max(mostAsked[term.Slot], term.Cars);
        var keepUp = CarsToKeepUp();
        foreach (var group in problem.Groups.Where(group => starts?.Contains(group[0].StartTime) ?? true))
            AddTours(group, mostAsked, keepUp);
        MeetFloorsAndCuts();
        if (keepUp > 0)
            KeepUpWithCalls();
        foreach (var (kind, value) in ConstraintsSet())
            kind.AddRows(variables, value);
        foreach (var other in problem.Unlike)
            DifferFrom(other);
    }

    private Constraints Constraints => problem.Constraints;

    private Cycle Cycle => problem.Menu.Cycle;

    /// <summary>Holds the tours that are not <paramref name="free"/> as they are in the roster.</summary>
    public CoveringProgram Keeping(Roster roster, Func<TourChoice, bool> free)
    {
        foreach (var (tour, place, cars) in meals.Where(meal => !free(meal.Tour)))
            model.Add(cars == roster.CarsOn(tour, place));
        return this;
    }

    /// <summary>
    /// The cheapest roster that costs no more than the ceiling, given that none costs less than the bound.
    /// </summary>
    public Covering Cheapest(long bound, long ceiling, int attempt, Effort effort)
    {
        foreach (var (kind, value) in ConstraintsSet())
            kind.AddLastRows(variables, value);
        var step = problem.CostStep;
        model.Minimize(Cost(step));
        var anyWillDo = problem.AnyWillDo || bound + step > ceiling;
        model.Model.Objective.Domain.AddRange([anyWillDo ? 0 : bound / step, ceiling / step]);
        var response = SatSolver.Solve(model, groups.Count, attempt, anyWillDo, effort);
        if (response is null)
            return new Covering(null, bound, Closed: false);
        if (response.Status == CpSolverStatus.Infeasible)
            return new Covering(null, ((ceiling / step) + 1) * step, Closed: true);
        var roster = response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? RosterIn(response) : null;
        var closed = response.Status == CpSolverStatus.Optimal || (anyWillDo && roster is not null);
        return new Covering(roster, Math.Max(bound, step * SatSolver.ProvedBound(response)), closed);
    }

    private IEnumerable<(ConstraintKind Kind, int Value)> ConstraintsSet()
    {
        foreach (var kind in RowOrder)
        {
            if (kind.ValueIn(Constraints) is { } value)
                yield return (kind, value);
        }
    }

    private Roster RosterIn(CpSolverResponse response)
    {
        var roster = new Roster(problem.Menu);
        foreach (var (tour, place, cars) in meals)
            roster.Add(tour, place, (int)response.Solution[cars.Index]);
        return roster;
    }

    private LinearExpr Cost(long step) =>
        LinearExpr.WeightedSum(
            groups.Select(group => group.Cars),
            groups.Select(group => problem.CostOf(group.Tours) / step)
        );

    /// <summary>
    /// One variable for each tour and meal place, which adds to the slots it works. The report's form, with meals
    /// subtracted from tours, is the same program but takes CP-SAT over twenty times longer on a week with any start.
    /// </summary>
    private void AddTours(TourChoice[] group, int[] mostAsked, long keepUp)
    {
        // No meal place needs more cars than a slot asks, and no tour more than two such places: its first and its
        // last. That holds only while a car has one meal.
        var busiest = group.Max(tour => Cycle.Run(tour.Start, tour.Length).Max(slot => mostAsked[slot]));
        var mostAtPlace = Math.Max(keepUp, busiest);
        var most = Math.Max(Constraints.MinCarsPerTour, mostAtPlace * Math.Min(2, group[0].MealOffsets.Length));

        // A tour that stands alone and may have any count needs no variable beyond those of its meal places.
        LinearExpr? cars = MinCarsPerTourConstraint.NewCars(model, Constraints, most);
        if (cars is null && group.Length > 1)
            cars = model.NewIntVar(0, most, "");
        var placeBound = cars is null ? mostAtPlace : most;
        foreach (var tour in group)
        {
            IntVar[] places = [.. tour.MealOffsets.Select(_ => model.NewIntVar(0, placeBound, ""))];
            if (cars is null)
                cars = LinearExpr.Sum(places);
            else
                model.Add(LinearExpr.Sum(places) == cars);
            meals.AddRange(places.Select((count, place) => (tour, place, count)));
            foreach (var (offset, slot) in Cycle.Run(tour.Start, tour.Length).Index())
            {
                onDuty[slot].AddSum(places.Where((_, place) => !tour.Eats(place, offset)));
                carsOut[slot].Add(cars);
            }
        }

        groups.Add(new TourGroup(group, cars ?? LinearExpr.Constant(0), most));
    }

    /// <summary>Each slot gets a ladder of literals "at least k cars", and each cut is a clause on them.</summary>
    private void MeetFloorsAndCuts()
    {
        var asked = problem
            .Goal.Cuts.All.SelectMany(cut => cut)
            .Distinct()
            .OrderBy(term => term.Cars)
            .ToLookup(term => term.Slot);
        var rungs = new Dictionary<AtLeast, BoolVar>();
        foreach (var (slot, floor) in problem.Goal.Floors.Index())
        {
            var ladder = LinearExpr.NewBuilder().Add(floor);
            var below = new AtLeast(slot, floor);
            foreach (var term in asked[slot])
            {
                var rung = model.NewBoolVar("");
                rungs[term] = rung;
                ladder.AddTerm(rung, term.Cars - below.Cars);
                if (rungs.TryGetValue(below, out var lower))
                    model.AddImplication(rung, lower);
                below = term;
            }

            model.Add(onDuty[slot] >= ladder);
        }

        foreach (var cut in problem.Goal.Cuts.All)
            model.AddBoolOr(cut.Select(term => rungs[term]));
    }

    /// <summary>
    /// Where the floors alone cannot serve the cycle's calls, the cars with which any one tour could; else 0.
    /// </summary>
    private long CarsToKeepUp()
    {
        var loads = problem.Goal.Model.Needs.Loads;
        var fallsBehind =
            problem.Goal.NeedsQueue && PeriodicQueue.Utilisation(loads, problem.Goal.Floors) >= PeriodicQueue.Saturated;
        if (!fallsBehind)
            return 0;
        var carSlots = loads.Sum(slot => slot.CallRate) / loads.Min(slot => slot.ServiceRate);

        // One car rounds up, and one more makes the capacity strictly greater.
        return 2 + (long)Math.Min(Limits.CarTours, carSlots);
    }

    /// <summary>Capacity must exceed demand. Weights round up, so no schedule that keeps up is lost.</summary>
    private void KeepUpWithCalls()
    {
        const int finestWeight = 1000;
        const double roundingMargin = 1 + 1e-10;
        var loads = problem.Goal.Model.Needs.Loads;
        var scale = loads.All(slot => slot.ServiceRate == loads[0].ServiceRate) ? 1 : finestWeight;
        var fastest = loads.Max(slot => slot.ServiceRate);
        var capacity = LinearExpr.WeightedSum(
            onDuty,
            loads.Select(slot => (long)Math.Ceiling(scale * (slot.ServiceRate / fastest)))
        );
        var demand = scale * loads.Sum(slot => slot.CallRate) / fastest;
        model.Add(capacity > (long)(demand * roundingMargin));
    }

    private void DifferFrom(Roster other)
    {
        var kept = LinearExpr.NewBuilder();
        foreach (var (tours, cars, _) in groups.Where(group => other.CarsOn(group.Tours[0]) > 0))
        {
            var shared = model.NewIntVar(0, other.CarsOn(tours[0]), "");
            model.AddMinEquality(shared, [cars, LinearExpr.Constant(other.CarsOn(tours[0]))]);
            kept.AddTerm(shared, tours.Length);
        }

        model.Add(kept <= other.Cars - problem.CarsToMove);
    }
}
