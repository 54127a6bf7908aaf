using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Scheduling;

/// <summary>Takes one valid plan through its search, the choice among ties, and a check that knows no solver.</summary>
internal sealed class Scheduler(Plan plan, SolveOptions options)
{
    private const double SpareCarsSeconds = 0.3;
    private readonly SlotNeeds needs = new(plan);
    private readonly Effort effort = new(options.TimeLimitSeconds, options.Stop);

    private bool SteadyState => plan.Requirements.Basis == Basis.SteadyState;

    public Solution Run()
    {
        var (problem, roster, proof) = Search();
        return new Solution(Checked(roster, problem.Goal), proof);
    }

    /// <summary>The best roster, then others that cost no more and really differ from those before them.</summary>
    public List<Roster> Alternatives(int most, Action<int> progress)
    {
        var (problem, best, _) = Search();
        var starts = Math.Min(best.StartTimes + 1, plan.Constraints.MaxStartTimes ?? int.MaxValue);
        List<Roster> found = [best];
        problem = problem with
        {
            MaxCarSlots = best.CarSlots,
            AnyWillDo = true,
            Constraints = plan.Constraints with { MaxStartTimes = starts },
            Unlike = found,
        };
        while (
            found.Count < most
            && new CheapestSearch(problem, new Effort(options.TimeLimitSeconds / most, options.Stop)).Run().Roster
                is { } other
        )
        {
            found.Add(
                MealShuffle.Improve(problem.Goal, other, missesOnly: false, new Effort(SpareCarsSeconds, options.Stop))
            );
            Checked(found[^1], problem.Goal);
            progress(found.Count);
        }

        return found;
    }

    private (Problem, Roster, Proof) Search()
    {
        var model = new ServiceModel(needs, plan.Requirements.Basis == Basis.EveryMoment, options.Abandon);
        var bestService = plan.Objective == Objective.BestService;
        var goal =
            bestService
                ? BestServiceSearch.GoalFor(
                    new Goal(model, needs.Least, [], effort),
                    BestServiceSearch.LoosestTarget,
                    SteadyState,
                    effort
                )
            : SteadyState ? new Goal(model, needs.Required, [], effort)
            : new Goal(model, needs.Least, needs.Targets, effort);
        var problem = new Problem(
            new TourMenu(plan.Cycle, plan.Constraints.Tours, options.LikeDays),
            plan.Constraints,
            goal
        );
        if (Diagnosis.Uncovered(problem) is { } uncovered)
            throw new NoScheduleException(uncovered);

        var (roster, proof) = bestService ? BestService(ref problem) : FewestCarHours(problem);
        return (problem, options.BreakTies ? TieBreak.Choose(problem, roster, options.Stop) : roster, proof);
    }

    private (Roster, Proof) FewestCarHours(Problem problem)
    {
        var found = new CheapestSearch(problem, effort, (bound, best) =>
            options.Progress?.Invoke(
                new SolveProgress(
                    plan.Objective,
                    Hours(Math.Min(bound, best?.CarSlots ?? bound)),
                    best is null ? null : Hours(best.CarSlots)
                )
            )
        ).Run();
        return (RosterOf(found, problem), ProofOf(found.Closed, found.Bound, found.Rounds));
    }

    private (Roster, Proof) BestService(ref Problem problem)
    {
        var first = FirstWithinCars(ref problem);
        var best = new BestServiceSearch(problem, SteadyState, effort, (bound, delay) =>
            options.Progress?.Invoke(new SolveProgress(plan.Objective, bound, delay))
        ).Run(RosterOf(first, problem));

        // Cars that do nothing for the worst slot are not sent out.
        problem = problem with { Goal = BestServiceSearch.GoalFor(best.Goal, best.Delay, SteadyState, effort) };
        var cheapest = new CheapestSearch(problem, new Effort(SpareCarsSeconds, options.Stop)).Run(best.Roster);
        return (
            cheapest.Roster ?? best.Roster,
            ProofOf(best.Closed, cheapest.Bound, first.Rounds + best.Rounds) with
            {
                LowerBoundDelayProbability = best.Bound,
            }
        );
    }

    /// <summary>Queues near saturation are slow to reason about, so a moderate target is tried before the loosest.</summary>
    private Found FirstWithinCars(ref Problem problem)
    {
        foreach (var delay in (double[])[0.5, 0.8, 0.95])
        {
            var moderate = problem with { Goal = BestServiceSearch.GoalFor(problem.Goal, delay, SteadyState, effort) };
            var found = new CheapestSearch(moderate with { AnyWillDo = true }, effort.Part(effort.Left / 5)).Run();
            if (found.Roster is null)
                continue;
            problem = moderate;
            return found;
        }

        return new CheapestSearch(problem with { AnyWillDo = true }, effort).Run();
    }

    private Roster RosterOf(Found found, Problem problem) =>
        found.Roster
        ?? throw new NoScheduleException(
            found.Closed
                ? new Diagnosis(problem, new Effort(options.TimeLimitSeconds, options.Stop)).Explain()
                : new NoSchedule(
                    NoScheduleKind.Undecided,
                    "The search ended before it found a schedule or proved that none exists. Raise the time limit, or loosen maxCars, maxCarsAtOnce or maxStartTimes.",
                    [],
                    []
                )
        );

    private double Hours(long carSlots) => carSlots * plan.Cycle.SlotHours;

    private Proof ProofOf(bool optimal, long bound, int rounds) =>
        new()
        {
            Optimal = optimal,
            LowerBoundCarHours = Hours(bound),
            Rounds = rounds,
            TimeLimitSeconds = options.TimeLimitSeconds,
            EngineVersion = Planner.Version,
        };

    private Schedule Checked(Roster roster, Goal goal)
    {
        var schedule = roster.ToSchedule();
        var duty = Duty.Of(plan.Cycle, schedule);
        if (ConstraintCheck.Violations(plan, needs, schedule, duty) is [var broken, ..])
            throw new InvalidOperationException($"The solver's schedule breaks {broken.Constraint}: {broken.Message}");
        return goal.IsMetBy(duty.OnDuty, effort)
            ? schedule
            : throw new InvalidOperationException("The solver's schedule misses its requirements.");
    }
}
