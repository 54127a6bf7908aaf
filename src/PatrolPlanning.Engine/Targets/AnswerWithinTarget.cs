using MathNet.Numerics;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Asks that a share of calls gets a car within a time.</summary>
internal sealed class AnswerWithinTarget : TargetKind
{
    public override string Name => "answerWithin";

    public override PlanField[] Fields =>
        [
            new(Path + ".share", "Calls that get a car in time, %", FieldKind.Share),
            new(Path + ".minutes", "In time means within, minutes", FieldKind.Number),
        ];

    public override MeasureKind MeasureKind => MeasureKind.Answered;

    public override bool IsShare => true;

    public override bool HigherIsBetter => true;

    public override string[] Parts => ["minutes", "share"];

    public override double MinutesIn(Requirements requirements) => requirements.AnswerWithin?.Minutes ?? 0;

    public override double? LimitIn(Requirements requirements) => requirements.AnswerWithin?.Share;

    public override Requirements With(Requirements requirements, double[] numbers) =>
        requirements with
        {
            AnswerWithin = new AnswerWithin(Minutes: numbers[0], Share: numbers[1]),
        };

    public override void CheckRange(Requirements requirements, Faults faults)
    {
        CheckShare(requirements.AnswerWithin?.Share, unreachable: 1, Path + ".share", faults);
        faults.InRange(requirements.AnswerWithin?.Minutes, 0, ClockTime.MinutesPerDay, Path + ".minutes");
    }

    public override double Steady(SteadyQueue queue, double minutes)
    {
        // The wait of a delayed call is exponential, at the rate by which the cars outpace the calls.
        var spareRate = (queue.Cars * queue.ServiceRate) - queue.CallRate;
        return 1 - (queue.Delay * Math.Exp(-spareRate * minutes / 60));
    }

    public override double Weight(int calls, int cars, double completions)
    {
        if (calls < cars)
            return 1;

        // A caller who finds `calls` ahead gets a car at completion number calls − cars + 1.
        return completions == 0 ? 0 : SpecialFunctions.GammaLowerRegularized(calls - cars + 1, completions);
    }

    public override string Phrase(double limit, double minutes) =>
        $"the target of {Percent(limit)} answered within {Words.Count(minutes, "minute")}";
}
