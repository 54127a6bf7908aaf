using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Service.Core.Commands;
using PatrolPlanning.Service.Core.Events;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Features.Audit;

/// <summary>
/// Derives one recorded outcome again with the engine. It compares costs and figures, never schedules, which may differ
/// between releases.
/// </summary>
internal sealed class Rederive(IterationView iteration, Findings findings, CancellationToken cancel)
{
    private const double LongestSolveSeconds = 3600;
    private const int MostDifferencesShown = 4;

    // Another release's search may need longer to reach the same proof.
    private const int ExtraTimeForProof = 4;

    private readonly Plan plan = iteration.Plan;

    private bool IsSteadyState => plan.Requirements.Basis == Basis.SteadyState;

    private bool IsBestService => plan.Objective == Objective.BestService;

    public static void Changes(PlanView? before, IterationBegun begun, Findings findings)
    {
        findings.Require(begun.Iteration == (before?.Iteration ?? 0) + 1, "Iterations are not numbered in order.");
        if (before is null)
            return;

        var differences = Figures.Differences(PlanDiff.Between(before.Plan, begun.Plan), begun.Changes, path: "");
        findings.Require(!differences.Any(), "The changes that are listed are not those between the two plans.");
    }

    public void Outcome(IterationOutcome outcome)
    {
        switch (outcome)
        {
            case ScheduleSolved solved:
                var needs = new SlotNeeds(plan);
                var schedule = ScheduleRules.Complete(plan, solved.Schedule);
                CheckSchedule(schedule, needs);
                CheckProof(schedule, solved.Proof, needs);
                break;
            case EvaluationRecorded evaluation:
                CheckEvaluation(evaluation.Result);
                break;
            case NoScheduleExists:
                CheckThereIsNone();
                break;
            case SolveFailed:
                break;
            default:
                throw new InvalidOperationException($"Replay cannot derive {EventCatalog.NameOf(outcome)}.");
        }
    }

    private void CheckEvaluation(PlanResult stored)
    {
        var schedule = iteration.Schedule ?? throw new InvalidOperationException("No schedule was recorded.");
        var again = Planner.Evaluate(plan, schedule, iteration.Proof, cancel);
        var differing = Figures.Differences(stored, again, "result").Take(MostDifferencesShown).ToList();
        findings.Require(
            differing.Count == 0,
            $"Evaluated again, the result differs: {string.Join("; ", differing)}.",
            "Evaluated again: the same requirements and service in every slot."
        );
    }

    private void CheckThereIsNone()
    {
        try
        {
            var found = iteration.Schedule is { } schedule
                ? Evaluate(schedule)
                : Planner.Solve(plan, new SolveOptions { Stop = cancel, Abandon = cancel });
            findings.Faults.Add($"Tried again, it does have an answer: {found.Verdict}.");
        }
        catch (NoScheduleException none)
        {
            findings.Require(
                none.Reason.Kind != NoScheduleKind.Undecided,
                "Tried again, the search ended before it could confirm this.",
                "Tried again: there is no answer."
            );
        }
    }

    private void CheckSchedule(Schedule schedule, SlotNeeds needs)
    {
        var duty = Duty.Of(plan.Cycle, schedule);
        var broken = ConstraintCheck.Violations(plan, needs, schedule, duty);
        findings.Require(
            broken.Count == 0,
            $"The stored schedule breaks a constraint: {broken.FirstOrDefault()?.Message}",
            "The stored schedule keeps the stored constraints."
        );
        if (IsBestService)
            return;

        var meets = IsSteadyState
            ? duty.OnDuty.Zip(needs.Required).All(slot => slot.First >= slot.Second)
            : Trials.OrNull(() => Evaluate(schedule))?.MeetsTarget != false;
        findings.Require(meets, "The stored schedule does not meet the requirements.");
    }

    private void CheckProof(Schedule schedule, Proof proof, SlotNeeds needs)
    {
        var seconds = proof.TimeLimitSeconds * (proof.Optimal ? ExtraTimeForProof : 1);
        var options = new SolveOptions
        {
            TimeLimitSeconds = Math.Clamp(seconds, 1, LongestSolveSeconds),
            BreakTies = false,
            Stop = cancel,
            Abandon = cancel,
        };
        var again = Planner.FindSchedule(plan, options);

        var claimed = CostOf(schedule, needs);
        var reached = CostOf(again.Schedule, needs);
        var storedBound = IsBestService ? proof.LowerBoundDelayProbability ?? 0 : proof.LowerBoundCarHours;
        var bound = proof.Optimal ? claimed : storedBound;
        var slack = 2 * BestServiceSearch.Precision;
        var isProved = again.Proof.Optimal;
        findings.Require(
            reached >= bound - slack && (!isProved || reached <= claimed + slack),
            $"Solved again, it gives {Say(reached)}, against the stored {Say(claimed)} and its bound of {Say(bound)}.",
            $"Solved again: {Say(reached)}{(isProved ? ", proved" : ", not proved")}."
        );
        findings.Require(
            isProved || !proof.Optimal,
            "Solved again, the search ended before it could confirm the proof."
        );
    }

    /// <summary>Car-hours, or under bestService the worst slot's delay probability.</summary>
    private double CostOf(Schedule schedule, SlotNeeds needs)
    {
        if (!IsBestService)
            return schedule.Tours?.Sum(tour => tour.Cars * tour.Hours) ?? 0;

        double Delay(SlotResult slot, int i) =>
            IsSteadyState ? ErlangC.DelayProbability(needs.Loads[i].Load, slot.OnDuty) : slot.JudgedDelay(plan);
        return Evaluate(schedule).Slots.Select((slot, i) => needs.Applies(Measure.Delay, i) ? Delay(slot, i) : 0).Max();
    }

    private string Say(double cost) =>
        IsBestService ? $"a worst slot of {Words.Percent(cost, "0.000")}" : Words.Count(cost, "car-hour");

    private PlanResult Evaluate(Schedule schedule) => Planner.Evaluate(plan, schedule, cancel: cancel);
}
