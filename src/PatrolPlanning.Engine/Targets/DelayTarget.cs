using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Limits the chance that a caller finds every car busy.</summary>
internal sealed class DelayTarget : TargetKind
{
    public override string Name => "maxDelayProbability";

    public override PlanField[] Fields =>
        [new(Path, "Callers who may wait for a car, %", FieldKind.Share) { Hint = "10 is 1 caller in 10." }];

    public override MeasureKind MeasureKind => MeasureKind.Delay;

    public override bool IsShare => true;

    public override bool HigherIsBetter => false;

    public override double? LimitIn(Requirements requirements) => requirements.MaxDelayProbability;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            MaxDelayProbability = numbers[0],
        };

    public override void CheckRange(Requirements requirements, Faults faults) =>
        CheckShare(LimitIn(requirements), unreachable: 0, Path, faults);

    public override double Steady(SteadyQueue queue, double minutes) => queue.Delay;

    public override double Weight(int calls, int cars, double completions) => calls >= cars ? 1 : 0;

    public override string Phrase(double limit, double minutes) => $"the {Percent(limit)} target";

    public override string Assumption(double limit, double minutes) =>
        $"at most {Words.Percent(limit, "0.###")} of callers find every car busy";
}
