using Google.OrTools.Sat;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>The best roster found, if any, and a cost that no roster goes below. Not closed means that the effort ran out.</summary>
internal sealed record Covering(Roster? Roster, long Bound, bool Closed);

/// <summary>The report's integer program (A) in CP-SAT, on a goal's floors and cuts, with one method for each constraint.</summary>
internal sealed class CoveringProgram
{
    // CP-SAT's deterministic time runs slower than the clock on these small models, and leaves out loading them.
    private const double SecondsPerSolverUnit = 2;

    // Each of these stalls on some plans that another proves at once, so a search that stalls goes on to the next.
    private static readonly string[] Strategies =
    [
        "add_lp_constraints_lazily:false root_lp_iterations:100000 cut_level:0",
        "add_lp_constraints_lazily:true",
        "add_lp_constraints_lazily:false root_lp_iterations:100000 search_branching:LP_SEARCH cp_model_presolve:false",
    ];

    private readonly CpModel model = new();
    private readonly Problem problem;
    private readonly List<(TourChoice[] Tours, LinearExpr Cars, long Most)> groups = [];
    private readonly List<(TourChoice Tour, int Place, IntVar Cars)> meals = [];
    private readonly LinearExprBuilder[] onDuty;
    private readonly LinearExprBuilder[] carsOut;

    /// <param name="starts">If given, only tours at these start times may run.</param>
    public CoveringProgram(Problem problem, int[]? starts = null)
    {
        this.problem = problem;
        onDuty = [.. problem.Goal.Floors.Select(_ => LinearExpr.NewBuilder())];
        carsOut = [.. problem.Goal.Floors.Select(_ => LinearExpr.NewBuilder())];
        var mostAsked = problem.Goal.Floors.ToArray();
        foreach (var term in problem.Goal.Cuts.All.SelectMany(cut => cut))
            mostAsked[term.Slot] = Math.Max(mostAsked[term.Slot], term.Cars);
        var keepUp = CarsToKeepUp();
        foreach (var group in problem.Groups.Where(group => starts?.Contains(group[0].StartTime) ?? true))
            AddTours(group, mostAsked, keepUp);
        MeetFloorsAndCuts();
        if (keepUp > 0)
            KeepUpWithCalls();
        MaxCars();
        MaxCarsAtOnce();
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

    /// <summary>The cheapest roster that costs no more than the ceiling, given that none costs less than the bound.</summary>
    public Covering Cheapest(long bound, long ceiling, int attempt, Effort effort)
    {
        if (
            Constraints.MaxStartTimes is { } most
            && groups.DistinctBy(group => group.Tours[0].StartTime).Count() > most
        )
            MaxStartTimes(most);
        var step = problem.CostStep;
        model.Minimize(Cost(step));
        var anyWillDo = problem.AnyWillDo || bound + step > ceiling;
        model.Model.Objective.Domain.AddRange([anyWillDo ? 0 : bound / step, ceiling / step]);
        var (roster, status, proved) = Solve(anyWillDo, attempt, effort);
        return status == CpSolverStatus.Infeasible
            ? new Covering(null, ((ceiling / step) + 1) * step, true)
            : new Covering(
                roster,
                Math.Max(bound, step * proved),
                status == CpSolverStatus.Optimal || (anyWillDo && roster is not null)
            );
    }

    private (Roster? Roster, CpSolverStatus Status, long Bound) Solve(bool firstWillDo, int attempt, Effort effort)
    {
        effort.Spend(0.002 + (2.5e-5 * (model.Model.Variables.Count + model.Model.Constraints.Count)));
        if (effort.IsOver)
            return (null, CpSolverStatus.Unknown, 0);

        // With few tours the solver's own cuts pay, and with many they cost more than they save.
        var strategy = Strategies[(attempt + (groups.Count <= 60 ? 1 : 0)) % Strategies.Length];
        using var solver = new CpSolver
        {
            StringParameters =
                $"num_workers:1 random_seed:{attempt + 1} catch_sigint_signal:false linearization_level:2 {strategy}"
                + $" max_deterministic_time:{Words.Number(effort.Left / SecondsPerSolverUnit, "0.######")} stop_after_first_solution:{(firstWillDo ? "true" : "false")}",
        };
        using var stopping = effort.Stop.Register(solver.StopSearch);
        var status = solver.Solve(model);
        var response = solver.Response ?? throw new InvalidOperationException("CP-SAT gave no response.");
        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException("CP-SAT refused the model: " + model.Validate());
        effort.Spend(SecondsPerSolverUnit * response.DeterministicTime);
        var bound = (long)Math.Ceiling(Math.Clamp(response.BestObjectiveBound, 0, 1e12) - 1e-6);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return (null, status, bound);
        var roster = new Roster(problem.Menu);
        foreach (var (tour, place, cars) in meals)
            roster.Add(tour, place, (int)solver.Value(cars));
        return (roster, status, bound);
    }

    private LinearExpr Cost(long step) =>
        LinearExpr.WeightedSum(
            groups.Select(group => group.Cars),
            groups.Select(group => problem.CostOf(group.Tours) / step)
        );

    /// <summary>
    /// One variable for each tour and meal place, which adds to the slots it works. The report's form, with meals subtracted
    /// from tours, is the same program but takes CP-SAT over twenty times longer on a week with any start.
    /// </summary>
    private void AddTours(TourChoice[] group, int[] mostAsked, long keepUp)
    {
        // No meal place needs more cars than a slot asks, and no tour more than two such places: its first and its last.
        var mostAtPlace = Math.Max(
            keepUp,
            group.Max(tour => Cycle.Run(tour.Start, tour.Length).Max(slot => mostAsked[slot]))
        );
        var most = Math.Max(Constraints.MinCarsPerTour, mostAtPlace * Math.Min(2, group[0].MealOffsets.Length));
        LinearExpr? cars =
            group.Length > 1 || Constraints.MinCarsPerTour > 1 ? SameEveryDayAndMinCarsPerTour(most) : null;
        foreach (var tour in group)
        {
            IntVar[] places =
            [
                .. tour.MealOffsets.Select(_ => model.NewIntVar(0, cars is null ? mostAtPlace : most, "")),
            ];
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

        groups.Add((group, cars ?? LinearExpr.Constant(0), most));
    }

    private IntVar SameEveryDayAndMinCarsPerTour(long most) =>
        Constraints.MinCarsPerTour > 1
            ? model.NewIntVarFromDomain(
                Google.OrTools.Util.Domain.FromIntervals([
                    [0, 0],
                    [Constraints.MinCarsPerTour, most],
                ]),
                ""
            )
            : model.NewIntVar(0, most, "");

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
            var (ladder, below) = (LinearExpr.NewBuilder().Add(floor), new AtLeast(slot, floor));
            foreach (var term in asked[slot])
            {
                var rung = rungs[term] = model.NewBoolVar("");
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

    /// <summary>Where the floors alone cannot serve the cycle's calls, the cars with which any one tour could; else 0.</summary>
    private long CarsToKeepUp()
    {
        var loads = problem.Goal.Model.Needs.Loads;
        return problem.Goal.NeedsQueue && PeriodicQueue.Utilisation(loads, problem.Goal.Floors) >= 1 - 1e-9
            ? 2
                + (long)
                    Math.Min(Limits.CarTours, loads.Sum(slot => slot.CallRate) / loads.Min(slot => slot.ServiceRate))
            : 0;
    }

    /// <summary>Capacity must exceed demand. Weights round up, so no schedule that keeps up is lost.</summary>
    private void KeepUpWithCalls()
    {
        var loads = problem.Goal.Model.Needs.Loads;
        var scale = loads.All(slot => slot.ServiceRate == loads[0].ServiceRate) ? 1 : 1000;
        var fastest = loads.Max(slot => slot.ServiceRate);
        var capacity = LinearExpr.WeightedSum(
            onDuty,
            loads.Select(slot => (long)Math.Ceiling(scale * (slot.ServiceRate / fastest)))
        );
        model.Add(capacity > (long)(scale * loads.Sum(slot => slot.CallRate) / fastest * (1 + 1e-10)));
    }

    private void MaxCars()
    {
        if (Constraints.MaxCars is { } most)
            model.Add(
                LinearExpr.WeightedSum(groups.Select(group => group.Cars), groups.Select(group => group.Tours.Length))
                    <= most
            );
    }

    private void MaxCarsAtOnce()
    {
        if (Constraints.MaxCarsAtOnce is not { } most)
            return;
        foreach (var cars in carsOut)
            model.Add(cars <= most);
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

    private void MaxStartTimes(int most)
    {
        var used = problem.Menu.StartTimes.ToDictionary(time => time, _ => model.NewBoolVar(""));
        foreach (var (tours, cars, bound) in groups)
            model.Add(cars <= bound * used[tours[0].StartTime]);
        model.Add(LinearExpr.Sum(used.Values) <= most);
        var sets = new StartSets(problem);
        foreach (var time in sets.NeededTimes)
            model.AddBoolOr(sets.Covering(time).Select(start => used[start]));
    }
}
