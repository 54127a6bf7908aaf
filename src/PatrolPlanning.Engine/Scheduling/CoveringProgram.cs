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
    private const double SecondsPerSolverUnit = 1.5;

    private readonly CpModel model = new();
    private readonly Problem problem;
    private readonly List<(TourChoice[] Tours, IntVar Cars, long Most)> groups = [];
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
        foreach (var term in problem.Goal.Cuts.All.SelectMany(cut => cut)) mostAsked[term.Slot] = Math.Max(mostAsked[term.Slot], term.Cars);
        var keepUp = CarsToKeepUp();
        foreach (var group in problem.Groups.Where(group => starts?.Contains(group[0].StartTime) ?? true)) AddTours(group, mostAsked, keepUp);
        MeetFloorsAndCuts();
        if (keepUp > 0) KeepUpWithCalls();
        MaxCars();
        MaxCarsAtOnce();
    }

    private Constraints Constraints => problem.Constraints;

    private Cycle Cycle => problem.Menu.Cycle;

    /// <summary>The cheapest roster that costs no more than the ceiling, given that none costs less than the bound.</summary>
    public Covering Cheapest(long bound, long ceiling, Effort effort)
    {
        if (Constraints.MaxStartTimes is { } most && groups.DistinctBy(group => group.Tours[0].StartTime).Count() > most) MaxStartTimes(most);
        var step = problem.CostStep;
        model.Minimize(Cost(step));
        var anyWillDo = problem.AnyWillDo || bound + step > ceiling;
        model.Model.Objective.Domain.AddRange([anyWillDo ? 0 : bound / step, ceiling / step]);
        var (roster, status, proved) = Solve(anyWillDo, effort);
        return status == CpSolverStatus.Infeasible
            ? new Covering(null, ((ceiling / step) + 1) * step, true)
            : new Covering(roster, Math.Max(bound, step * proved), status == CpSolverStatus.Optimal || (anyWillDo && roster is not null));
    }

    private (Roster? Roster, CpSolverStatus Status, long Bound) Solve(bool firstWillDo, Effort effort)
    {
        effort.Spend(0.002 + (2e-5 * (model.Model.Variables.Count + model.Model.Constraints.Count)));
        if (effort.IsOver) return (null, CpSolverStatus.Unknown, 0);
        using var solver = new CpSolver
        {
            StringParameters = "num_workers:1 random_seed:1 catch_sigint_signal:false " + (Environment.GetEnvironmentVariable("SATP") ?? "linearization_level:2")
                + $" max_deterministic_time:{Words.Number(effort.Left / SecondsPerSolverUnit, "0.######")} stop_after_first_solution:{(firstWillDo ? "true" : "false")}",
        };
        using var stopping = effort.Stop.Register(solver.StopSearch);
        var status = solver.Solve(model);
        var response = solver.Response ?? throw new InvalidOperationException("CP-SAT gave no response.");
        if (status == CpSolverStatus.ModelInvalid) throw new InvalidOperationException("CP-SAT refused the model: " + model.Validate());
        effort.Spend(SecondsPerSolverUnit * response.DeterministicTime);
        if (Environment.GetEnvironmentVariable("SATLOG") != null) Console.Error.WriteLine($"  sat {status} obj {response.ObjectiveValue} bound {response.BestObjectiveBound} wall {response.WallTime:F3} det {response.DeterministicTime:F3} vars {model.Model.Variables.Count} cuts {problem.Goal.Cuts.All.Count} spent {effort.Spent:F3}");
        var bound = (long)Math.Ceiling(Math.Clamp(response.BestObjectiveBound, 0, 1e12) - 1e-6);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible)) return (null, status, bound);
        var roster = new Roster(problem.Menu);
        foreach (var (tour, place, cars) in meals) roster.Add(tour, place, (int)solver.Value(cars));
        return (roster, status, bound);
    }

    private LinearExpr Cost(long step) => LinearExpr.WeightedSum(groups.Select(group => group.Cars), groups.Select(group => problem.CostOf(group.Tours) / step));

    /// <summary>One count serves a whole group, which is sameEveryDay; its domain is minCarsPerTour.</summary>
    private void AddTours(TourChoice[] group, int[] mostAsked, long keepUp)
    {
        // Twice the most that any slot asks is enough: half eat at the first place and half at the last.
        long most = group.Max(tour => Cycle.Run(tour.Start, tour.Length).Max(slot => mostAsked[slot])) * Math.Min(2, group[0].MealOffsets.Length);
        most = Math.Max(Math.Max(most, keepUp), Constraints.MinCarsPerTour);
        var cars = Constraints.MinCarsPerTour > 1
            ? model.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromIntervals([[0, 0], [Constraints.MinCarsPerTour, most]]), "")
            : model.NewIntVar(0, most, "");
        groups.Add((group, cars, most));
        foreach (var tour in group)
        {
            foreach (var slot in Cycle.Run(tour.Start, tour.Length))
            {
                onDuty[slot].Add(cars);
                carsOut[slot].Add(cars);
            }

            IntVar[] eating = tour.MealOffsets.Length == 1 ? [cars] : [.. tour.MealOffsets.Select(_ => model.NewIntVar(0, most, ""))];
            if (eating.Length > 1) model.Add(LinearExpr.Sum(eating) == cars);
            foreach (var (place, count) in eating.Index())
            {
                meals.Add((tour, place, count));
                foreach (var slot in Cycle.Run(tour.Start + tour.MealOffsets[place], tour.MealLength)) onDuty[slot].AddTerm(count, -1);
            }
        }
    }

    /// <summary>Each slot gets a ladder of literals "at least k cars", and each cut is a clause on them.</summary>
    private void MeetFloorsAndCuts()
    {
        var asked = problem.Goal.Cuts.All.SelectMany(cut => cut).Distinct().OrderBy(term => term.Cars).ToLookup(term => term.Slot);
        var rungs = new Dictionary<AtLeast, BoolVar>();
        foreach (var (slot, floor) in problem.Goal.Floors.Index())
        {
            var (ladder, below) = (LinearExpr.NewBuilder().Add(floor), new AtLeast(slot, floor));
            foreach (var term in asked[slot])
            {
                var rung = rungs[term] = model.NewBoolVar("");
                ladder.AddTerm(rung, term.Cars - below.Cars);
                if (rungs.TryGetValue(below, out var lower)) model.AddImplication(rung, lower);
                below = term;
            }

            model.Add(onDuty[slot] >= ladder);
        }

        foreach (var cut in problem.Goal.Cuts.All) model.AddBoolOr(cut.Select(term => rungs[term]));
    }

    /// <summary>Where the floors alone cannot serve the cycle's calls, the cars with which any one tour could; else 0.</summary>
    private long CarsToKeepUp()
    {
        var loads = problem.Goal.Model.Needs.Loads;
        return problem.Goal.NeedsQueue && PeriodicQueue.Utilisation(loads, problem.Goal.Floors) >= 1 - 1e-9
            ? 2 + (long)Math.Min(Limits.CarTours, loads.Sum(slot => slot.CallRate) / loads.Min(slot => slot.ServiceRate))
            : 0;
    }

    /// <summary>Capacity must exceed demand. Weights round up, so no schedule that keeps up is lost.</summary>
    private void KeepUpWithCalls()
    {
        var loads = problem.Goal.Model.Needs.Loads;
        var scale = loads.All(slot => slot.ServiceRate == loads[0].ServiceRate) ? 1 : 1000;
        var fastest = loads.Max(slot => slot.ServiceRate);
        var capacity = LinearExpr.WeightedSum(onDuty, loads.Select(slot => (long)Math.Ceiling(scale * (slot.ServiceRate / fastest))));
        model.Add(capacity > (long)(scale * loads.Sum(slot => slot.CallRate) / fastest * (1 + 1e-10)));
    }

    private void MaxCars()
    {
        if (Constraints.MaxCars is { } most) model.Add(LinearExpr.WeightedSum(groups.Select(group => group.Cars), groups.Select(group => group.Tours.Length)) <= most);
    }

    private void MaxCarsAtOnce()
    {
        if (Constraints.MaxCarsAtOnce is not { } most) return;
        foreach (var cars in carsOut) model.Add(cars <= most);
    }

    private void MaxStartTimes(int most)
    {
        var used = problem.Menu.StartTimes.ToDictionary(time => time, _ => model.NewBoolVar(""));
        foreach (var (tours, cars, bound) in groups) model.Add(cars <= bound * used[tours[0].StartTime]);
        model.Add(LinearExpr.Sum(used.Values) <= most);
        var sets = new StartSets(problem);
        foreach (var time in sets.NeededTimes) model.AddBoolOr(sets.Covering(time).Select(start => used[start]));
    }
}
