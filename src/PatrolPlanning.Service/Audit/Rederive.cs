using System.Text.Json;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Service.Planning;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Audit;

/// <summary>Derives one recorded outcome again with the engine. It compares costs and figures, never schedules or wording, which may differ between releases.</summary>
internal static class Rederive
{
    private const double Tolerance = 1e-7;
    private const double LongestSolveSeconds = 3600;
    private static readonly string[] Wording = ["verdict", "message", "explanation", "warnings", "hours", "binds"];

    public static void Changes(PlanView? before, IterationBegun begun, Findings findings)
    {
        findings.Require(begun.Iteration == (before?.Iteration ?? 0) + 1, "Iterations are not numbered in order.");
        if (before is not null)
            findings.Require(
                Agree(Json(PlanDiff.Between(before.Plan, begun.Plan)), Json(begun.Changes)),
                "The changes that are listed are not those between the two plans."
            );
    }

    public static void Outcome(IterationView iteration, Recorded outcome, Findings findings, CancellationToken cancel)
    {
        switch (outcome)
        {
            case ScheduleSolved solved:
                Schedule(iteration.Plan, solved, findings, cancel);
                break;
            case EvaluationRecorded { Result: var stored }:
                var again = Planner.Evaluate(
                    iteration.Plan,
                    iteration.Schedule ?? throw new InvalidOperationException("No schedule was recorded."),
                    iteration.Proof,
                    cancel
                );
                var differing = Differences(Json(stored), Json(again), "result").Take(4).ToList();
                findings.Require(
                    differing.Count == 0,
                    $"Evaluated again, the result differs: {string.Join("; ", differing)}.",
                    "Evaluated again: the same requirements and service in every slot."
                );
                break;
            case NoScheduleExists:
                try
                {
                    var found = iteration.Schedule is { } schedule
                        ? Planner.Evaluate(iteration.Plan, schedule, cancel: cancel)
                        : Planner.Solve(iteration.Plan, new SolveOptions { Stop = cancel, Abandon = cancel });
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

                break;
        }
    }

    private static void Schedule(Plan plan, ScheduleSolved solved, Findings findings, CancellationToken cancel)
    {
        var stored = Trials.OrNull(() => Planner.Evaluate(plan, solved.Schedule, cancel: cancel));
        var (needs, schedule) = (new SlotNeeds(plan), ScheduleRules.Complete(plan, solved.Schedule));
        var (duty, steady, bestService) = (
            Duty.Of(plan.Cycle, schedule),
            plan.Requirements.Basis == Basis.SteadyState,
            plan.Objective == Objective.BestService
        );
        var broken = ConstraintCheck.Violations(plan, needs, schedule, duty);
        findings.Require(
            broken.Count == 0,
            $"The stored schedule breaks a constraint: {broken.FirstOrDefault()?.Message}",
            "The stored schedule keeps the stored constraints."
        );
        if (!bestService)
            findings.Require(
                steady
                    ? duty.OnDuty.Zip(needs.Required).All(slot => slot.First >= slot.Second)
                    : stored?.MeetsTarget != false,
                "The stored schedule does not meet the requirements."
            );

        var limit = Math.Clamp(solved.Proof.TimeLimitSeconds * (solved.Proof.Optimal ? 4 : 1), 1, LongestSolveSeconds);
        var again = Planner.FindSchedule(
            plan,
            new SolveOptions
            {
                TimeLimitSeconds = limit,
                BreakTies = false,
                Stop = cancel,
                Abandon = cancel,
            }
        );
        double Cost(Schedule of) =>
            !bestService
                ? of.Tours?.Sum(tour => tour.Cars * tour.Hours) ?? 0
                : Planner
                    .Evaluate(plan, of, cancel: cancel)
                    .Slots.Select(
                        (slot, i) =>
                            !needs.Applies(Measure.Delay, i) ? 0
                            : steady ? ErlangC.DelayProbability(needs.Loads[i].Load, slot.OnDuty)
                            : slot.JudgedDelay(plan)
                    )
                    .Max();
        string Say(double cost) =>
            bestService ? $"a worst slot of {Words.Percent(cost, "0.000")}" : Words.Count(cost, "car-hour");
        var (claimed, reached, slack) = (Cost(schedule), Cost(again.Schedule), 2 * BestServiceSearch.Precision);
        var bound =
            solved.Proof.Optimal ? claimed
            : bestService ? solved.Proof.LowerBoundDelayProbability ?? 0
            : solved.Proof.LowerBoundCarHours;
        findings.Require(
            reached >= bound - slack && (!again.Proof.Optimal || reached <= claimed + slack),
            $"Solved again, it gives {Say(reached)}, against the stored {Say(claimed)} and its bound of {Say(bound)}.",
            $"Solved again: {Say(reached)}{(again.Proof.Optimal ? ", proved" : ", not proved")}."
        );
        findings.Require(
            again.Proof.Optimal || !solved.Proof.Optimal,
            "Solved again, the search ended before it could confirm the proof."
        );
    }

    private static JsonElement Json<T>(T value) => JsonSerializer.SerializeToElement(value, PlanJson.Compact);

    private static bool Agree(JsonElement stored, JsonElement again) => !Differences(stored, again, "").Any();

    /// <summary>Fields that only the newer side has are passed over, since a later release may add some.</summary>
    private static IEnumerable<string> Differences(JsonElement stored, JsonElement again, string path) =>
        (stored.ValueKind, again.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => stored
                .EnumerateObject()
                .Where(field => !Wording.Contains(field.Name) || field.Value.ValueKind == JsonValueKind.Number)
                .SelectMany(field =>
                    Differences(
                        field.Value,
                        again.TryGetProperty(field.Name, out var other) ? other : default,
                        $"{path}.{field.Name}"
                    )
                ),
            (JsonValueKind.Array, JsonValueKind.Array) => stored.GetArrayLength() != again.GetArrayLength()
                ? [$"{path} has {stored.GetArrayLength()} entries, not {again.GetArrayLength()}"]
                : stored
                    .EnumerateArray()
                    .Zip(again.EnumerateArray())
                    .SelectMany((pair, i) => Differences(pair.First, pair.Second, $"{path}[{i}]")),
            (JsonValueKind.Number, JsonValueKind.Number)
                when Math.Abs(stored.GetDouble() - again.GetDouble())
                    <= Tolerance * Math.Max(1, Math.Abs(again.GetDouble())) => [],
            _ => stored.ValueKind == again.ValueKind && JsonElement.DeepEquals(stored, again)
                ? []
                : [$"{path} is {stored}, not {again}"],
        };
}
