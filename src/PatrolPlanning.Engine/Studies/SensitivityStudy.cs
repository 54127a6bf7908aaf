using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>How the schedule in hand fares with more calls, longer calls or a car short.</summary>
internal static class SensitivityStudy
{
    private const double UsualChange = 0.1;
    private static readonly StudyColumn[] Columns =
    [
        new("case", "Case"),
        StudyColumns.WorstSlot,
        new("hoursMissed", "Hours missed"),
        StudyColumns.MeetsTarget,
        new("carsNeeded", "Cars needed"),
    ];

    /// <summary>What a case alters, and so what adopting its row takes.</summary>
    private enum Alters
    {
        Schedule,
        Calls,
    }

    public static Study Run(StudyRequest request)
    {
        request.Plan.RequireCalls("The sensitivity study");
        var plan = request.Plan;
        var held = request.InHand();
        var change = request.ValuesOr(UsualChange)[0];
        var by = Words.Percent(change, "0.#");
        var carShort = OneCarChange.Removals(request, held).MaxBy(removal => removal.Delayed);

        Plan Scaled(double calls, double minutes) => plan.WithDemand((rate, _) => rate * calls, minutes);
        var factor = 1 + change;
        var busier = new Scenario($"{by} more calls", Scaled(factor, minutes: 1), held.Schedule, Alters.Calls);
        Scenario[] cases =
        [
            new("as planned", plan, held.Schedule, Alters.Schedule),
            busier,
            new($"{by} longer calls", Scaled(calls: 1, factor), held.Schedule, Alters.Calls),
            new("more and longer calls", Scaled(factor, factor), held.Schedule, Alters.Calls),
            new($"a car short on the {carShort?.Tour}", plan, carShort?.Schedule ?? held.Schedule, Alters.Schedule),
        ];
        var outcomes = request.Each(cases, scenario => Try(request, scenario));
        return Study.Of(Finding(outcomes, busier), Columns, outcomes.Select(Row), StudyColumns.WorstSlot.Key);
    }

    private static Outcome Try(StudyRequest request, Scenario scenario)
    {
        var result = Trials.OrNull(() => request.Evaluate(scenario.Plan, scenario.Schedule));
        return new Outcome(scenario, result, request.Solve(scenario.Plan.Unlimited()));
    }

    private static string Finding(Outcome[] outcomes, Scenario busier)
    {
        var misses = outcomes.Count(outcome => !outcome.MeetsTarget);
        if (misses == 0)
            return "The schedule keeps its target in every case.";
        var result = outcomes.First(outcome => outcome.Scenario == busier).Result;
        var worst = result is null ? "overloaded" : Words.Percent(result.WorstDelayProbability);
        return $"The schedule misses its target in {misses} of {outcomes.Length} cases, "
            + $"and with {busier.Name} its worst slot is {worst}.";
    }

    private static StudyRow Row(Outcome outcome)
    {
        var scenario = outcome.Scenario;
        var cycle = scenario.Plan.Cycle;
        var slotsMissed = outcome.Result?.Slots.Count(slot => !slot.MeetsTarget) ?? cycle.Slots;
        var cells = new
        {
            Case = scenario.Name,
            WorstDelayProbability = outcome.Result?.WorstDelayProbability ?? 1,
            HoursMissed = slotsMissed * cycle.SlotHours,
            outcome.MeetsTarget,
            CarsNeeded = outcome.SolvedAnew.Result?.Cars,
        };
        var adoption =
            scenario.Alters == Alters.Calls
                ? new Adoption(outcome.SolvedAnew.Plan)
                : new Adoption(Schedule: scenario.Schedule);
        return new StudyRow(cells, adoption);
    }

    private sealed record Scenario(string Name, Plan Plan, Schedule Schedule, Alters Alters);

    /// <summary>The result is null where the schedule is overloaded.</summary>
    private sealed record Outcome(Scenario Scenario, PlanResult? Result, Trial SolvedAnew)
    {
        public bool MeetsTarget => Result?.MeetsTarget ?? false;
    }
}
