using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Limits the mean number of calls waiting.</summary>
internal sealed class MeanQueueTarget : TargetKind
{
    public override string Name => "maxMeanQueue";

    public override PlanField[] Fields => [new(Path, "Calls waiting on average, at most", FieldKind.Number)];

    public override MeasureKind MeasureKind => MeasureKind.MeanQueue;

    public override bool IsShare => false;

    public override bool HigherIsBetter => false;

    public override double? LimitIn(Requirements requirements) => requirements.MaxMeanQueue;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            MaxMeanQueue = numbers[0],
        };

    public override void CheckRange(Requirements requirements, Faults faults)
    {
        faults.Require(requirements.MaxMeanQueue != 0, Path, Unreachable(0, instead: "0.1"));
        faults.InRange(requirements.MaxMeanQueue, Limits.SmallestTarget, Limits.Cars, Path);
    }

    public override double Steady(SteadyQueue queue, double minutes) =>
        queue.Delay * queue.BusyShare / (1 - queue.BusyShare);

    public override double Weight(int calls, int cars, double completions) => Math.Max(0, calls - cars);

    public override string Phrase(double limit, double minutes) =>
        $"the target of {Words.Number(limit, "0.######")} calls waiting";
}
