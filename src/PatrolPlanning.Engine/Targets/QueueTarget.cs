using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Limits the chance that a call is waiting.</summary>
internal sealed class QueueTarget : TargetKind
{
    public override string Name => "maxQueueProbability";

    public override PlanField[] Fields => [new(Path, "Time with a call waiting, at most, %", FieldKind.Share)];

    public override MeasureKind MeasureKind => MeasureKind.Queue;

    public override bool IsShare => true;

    public override bool HigherIsBetter => false;

    public override double? LimitIn(Requirements requirements) => requirements.MaxQueueProbability;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            MaxQueueProbability = numbers[0],
        };

    public override void CheckRange(Requirements requirements, Faults faults) =>
        CheckShare(LimitIn(requirements), unreachable: 0, Path, faults);

    public override double Steady(SteadyQueue queue, double minutes) => queue.Delay * queue.BusyShare;

    public override double Weight(int calls, int cars, double completions) => calls > cars ? 1 : 0;

    public override string Phrase(double limit, double minutes) => $"the {Percent(limit)} target for a waiting call";
}
