using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A limit on one measure. It is met at equality, within <see cref="Tolerance"/>.</summary>
internal readonly record struct Target(Measure Measure, double Limit)
{
    public const double Tolerance = 1e-9;

    /// <summary>Its field in the plan file.</summary>
    public string Name =>
        Measure.Kind switch
        {
            MeasureKind.Delay => "maxDelayProbability",
            MeasureKind.Queue => "maxQueueProbability",
            MeasureKind.MeanQueue => "maxMeanQueue",
            MeasureKind.FreeCars => "minFreeCars",
            MeasureKind.BusyShare => "maxBusyShare",
            _ => "answerWithin",
        };

    /// <summary>How a sentence names it: "the 10% target".</summary>
    public string Phrase =>
        Measure.Kind switch
        {
            MeasureKind.Delay => $"the {LimitPercent} target",
            MeasureKind.Queue => $"the {LimitPercent} target for a waiting call",
            MeasureKind.MeanQueue => $"the target of {Words.Number(Limit, "0.######")} calls waiting",
            MeasureKind.FreeCars => $"the target of {Words.Count(Limit, "free car")}",
            MeasureKind.BusyShare => $"the target of {LimitPercent} of cars busy",
            _ => $"the target of {LimitPercent} answered within {Words.Count(Measure.WithinMinutes, "minute")}",
        };

    private string LimitPercent => Words.Percent(Limit, "0.####");

    /// <summary>The targets that ask for something: no free cars, or all cars busy, is no target.</summary>
    public static Target[] Of(Requirements requirements)
    {
        (Measure Measure, double? Limit)[] all =
        [
            (Measure.Delay, requirements.MaxDelayProbability),
            (new(MeasureKind.Queue), requirements.MaxQueueProbability),
            (new(MeasureKind.MeanQueue), requirements.MaxMeanQueue),
            (new(MeasureKind.FreeCars), requirements.MinFreeCars == 0 ? null : requirements.MinFreeCars),
            (new(MeasureKind.BusyShare), requirements.MaxBusyShare == 1 ? null : requirements.MaxBusyShare),
            (new(MeasureKind.Answered, requirements.AnswerWithin?.Minutes ?? 0), requirements.AnswerWithin?.Share),
        ];
        return
        [
            .. all.Where(item => item.Limit is not null)
                .Select(item => new Target(item.Measure, item.Limit.GetValueOrDefault())),
        ];
    }

    public double Excess(double value) => Measure.Sign * (value - Limit);

    public bool IsMetBy(double value) => Excess(value) <= Tolerance;

    /// <summary>A value with enough digits to tell it from the limit, so that a miss never reads as "10.0%".</summary>
    public string Show(double value)
    {
        var plain = Measure.Kind is MeasureKind.MeanQueue or MeasureKind.FreeCars;
        var (shown, limit, digits) = plain ? (value, Limit, 2) : (value * 100, Limit * 100, 1);
        while (
            digits < 8 && Math.Abs(Excess(value)) > Tolerance && Math.Round(shown, digits) == Math.Round(limit, digits)
        )
            digits++;
        return Words.Number(shown, "F" + digits) + (plain ? "" : "%");
    }
}
