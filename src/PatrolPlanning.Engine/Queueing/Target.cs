using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A limit on one measure. It is met at equality, within <see cref="Tolerance"/>.</summary>
internal readonly record struct Target(Measure Measure, double Limit)
{
    public const double Tolerance = 1e-9;
    private const int MostDigits = 8;

    /// <summary>Its field in the plan file.</summary>
    public string Name => Measure.IsResponse ? "responseTimes" : Measure.TargetKind.Name;

    /// <summary>How a sentence names it: "the 10% target".</summary>
    public string Phrase =>
        Measure.Kind switch
        {
            MeasureKind.InTime => ResponseWords.InTime(Measure.Priority, Measure.WithinMinutes, Limit),
            MeasureKind.MeanResponse => ResponseWords.Mean(Measure.Priority, Limit),
            _ => Measure.TargetKind.Phrase(Limit, Measure.WithinMinutes),
        };

    /// <summary>How a list of assumptions states it.</summary>
    public string Assumption =>
        Measure.IsResponse ? Phrase : Measure.TargetKind.Assumption(Limit, Measure.WithinMinutes);

    /// <summary>The targets that ask for something: no free cars, or all cars busy, is no target.</summary>
    public static Target[] Of(Requirements requirements)
    {
        var targets = new List<Target>();
        foreach (var kind in Requirements.Kinds)
        {
            if (kind.LimitIn(requirements) is { } limit)
                targets.Add(new Target(new Measure(kind.MeasureKind, kind.MinutesIn(requirements)), limit));
        }

        return [.. targets, .. (requirements.ResponseTimes ?? []).Select(Of)];
    }

    public static Target Of(ResponseTarget target) =>
        target.MeanMinutes is { } mean
            ? new Target(new Measure(MeasureKind.MeanResponse) { Priority = target.Priority }, mean)
            : new Target(
                new Measure(MeasureKind.InTime, target.Minutes ?? 0) { Priority = target.Priority },
                target.Share ?? 0
            );

    public double Excess(double value) => Measure.Sign * (value - Limit);

    public bool IsMetBy(double value) => Excess(value) <= Tolerance;

    /// <summary>A value with enough digits to tell it from the limit, so that a miss never reads as "10.0%".</summary>
    public string Show(double value)
    {
        if (Measure.IsResponse && value > Response.LongestMeanMinutes)
            return "a wait without end";

        var isShare = Measure.IsShare;
        var scale = isShare ? 100 : 1;
        var shown = value * scale;
        var differs = Math.Abs(Excess(value)) > Tolerance;
        var digits = isShare ? 1 : 2;
        while (differs && digits < MostDigits && Math.Round(shown, digits) == Math.Round(Limit * scale, digits))
            digits++;
        return Words.Number(shown, "F" + digits) + (isShare ? "%" : "");
    }
}
