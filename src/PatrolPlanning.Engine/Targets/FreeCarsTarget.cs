using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Asks for a mean number of cars free to patrol. Asking for none is no target.</summary>
internal sealed class FreeCarsTarget : TargetKind
{
    public override string Name => "minFreeCars";

    public override PlanField[] Fields => [new(Path, "Cars free on average, at least", FieldKind.Number)];

    public override MeasureKind MeasureKind => MeasureKind.FreeCars;

    public override bool IsShare => false;

    public override bool HigherIsBetter => true;

    public override bool AppliesWithoutCalls => true;

    public override double? LimitIn(Requirements requirements) =>
        requirements.MinFreeCars == 0 ? null : requirements.MinFreeCars;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            MinFreeCars = numbers[0],
        };

    public override void CheckRange(Requirements requirements, Faults faults) =>
        faults.InRange(requirements.MinFreeCars, 0, Limits.Load, Path);

    public override double Steady(SteadyQueue queue, double minutes) => queue.Cars - queue.Load;

    public override double Weight(int calls, int cars, double completions) => Math.Max(0, cars - calls);

    public override string Phrase(double limit, double minutes) => $"the target of {Words.Count(limit, "free car")}";
}
