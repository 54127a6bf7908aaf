using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Limits mean busy cars over cars on duty. Allowing all to be busy is no target.</summary>
internal sealed class BusyShareTarget : TargetKind
{
    public override string Name => "maxBusyShare";

    public override PlanField[] Fields => [new(Path, "Cars busy, at most, %", FieldKind.Share)];

    public override MeasureKind MeasureKind => MeasureKind.BusyShare;

    public override bool IsShare => true;

    public override bool HigherIsBetter => false;

    public override double? LimitIn(Requirements requirements) =>
        requirements.MaxBusyShare == 1 ? null : requirements.MaxBusyShare;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            MaxBusyShare = numbers[0],
        };

    public override void CheckRange(Requirements requirements, Faults faults) =>
        CheckShare(LimitIn(requirements), unreachable: 0, Path, faults);

    public override double Steady(SteadyQueue queue, double minutes) => queue.BusyShare;

    public override double Weight(int calls, int cars, double completions) => calls >= cars ? 1 : (double)calls / cars;

    public override string Phrase(double limit, double minutes) => $"the target of {Percent(limit)} of cars busy";
}
