using MathNet.Numerics.Distributions;

namespace PatrolPlanning.Engine.Checking;

/// <summary>How far one sum lies above another in standard errors, and how well those are known.</summary>
internal readonly record struct Score(double Errors, double Freedom)
{
    /// <summary>The chance that noise alone would put it this far above.</summary>
    public double Chance => Errors <= 0 ? 1 : StudentT.CDF(location: 0, scale: 1, Freedom, -Errors);

    public Score Reversed => this with { Errors = -Errors };
}

/// <summary>The sampling noise of weighted sums of a log's rates, over the hours of a plan's cycle.</summary>
internal sealed class Noise
{
    private readonly CallSample sample;
    private readonly (double Hours, double Days, double Weeks) freedom;

    /// <summary>How many hours of log stand behind each rate.</summary>
    private readonly double[] exposure;

    /// <summary>Where the calls of a sum are taken to fall: between the plan's shape and the log's.</summary>
    private readonly double[] shape;

    /// <param name="planned">A rate above zero for each hour of the cycle.</param>
    public Noise(CallSample sample, double[] planned)
    {
        this.sample = sample;
        freedom = SampleFit.FreedomOf(sample);
        Rates = [.. DemandFit.Covered(sample, planned.Length / Week.HoursPerDay).Select(rate => rate ?? 0)];
        shape = [.. planned.Zip(Rates, (before, now) => before + now)];
        exposure = [.. planned.Select((_, hour) => ExposureOf(DemandFit.CoveredLike(sample, hour, planned.Length)))];
    }

    /// <summary>The log's rate in each hour.</summary>
    public double[] Rates { get; }

    /// <summary>Over the hours that the log covers.</summary>
    public double Sum(double[] weights, double[] rates)
    {
        var sum = 0.0;
        for (var hour = 0; hour < weights.Length; hour++)
            sum += exposure[hour] > 0 ? weights[hour] * rates[hour] : 0;
        return sum;
    }

    /// <summary>
    /// Treats the sum as a multiple of a Poisson count with the same mean and variance, and gives the signed root of
    /// its deviance, which stays near normal where the calls are few.
    /// </summary>
    /// <param name="serviceError">The relative error of a service time that the sum was multiplied by.</param>
    public Score Compare(double[] weights, double seen, double expected, double serviceError = 0)
    {
        var total = Sum(weights, shape);
        if (total <= 0)
            return new Score(Errors: 0, Freedom: 1);
        if (expected <= 0)
            return new Score(seen > 0 ? double.MaxValue : 0, freedom.Hours);

        // Each is a variance over the square of the expected sum.
        var ofHours = sample.HourDispersion * WeightOfACall(weights) / total / expected;
        var ofDays = Math.Pow(sample.DaySpread, 2) * ShareOfADay(weights, total);
        var ofWeeks = Math.Pow(sample.WeekSpread, 2) / Math.Max(1, sample.Weeks);
        var ofService = serviceError * serviceError;
        var variance = ofHours + ofDays + ofWeeks + ofService;

        // Satterthwaite's rule: a variance is known only as well as its larger parts are.
        var doubt =
            (ofHours * ofHours / freedom.Hours)
            + (ofDays * ofDays / freedom.Days)
            + (ofWeeks * ofWeeks / freedom.Weeks)
            + (ofService * ofService / freedom.Days);

        var ratio = seen / expected;
        var deviance = 2 * ((ratio > 0 ? ratio * Math.Log(ratio) : 0) - ratio + 1) / variance;
        return new Score(Math.Sign(ratio - 1) * Math.Sqrt(Math.Max(0, deviance)), variance * variance / doubt);
    }

    /// <summary>That of a plain mean of these hours' rates.</summary>
    private double ExposureOf(int[] hoursOfWeek) =>
        hoursOfWeek.Length == 0 ? 0 : Math.Pow(hoursOfWeek.Length, 2) / hoursOfWeek.Sum(hour => 1 / sample.Hours[hour]);

    /// <summary>What one call adds to the sum, added up over the sum's own calls.</summary>
    private double WeightOfACall(double[] weights)
    {
        var sum = 0.0;
        for (var hour = 0; hour < weights.Length; hour++)
            sum += exposure[hour] > 0 ? weights[hour] * weights[hour] * shape[hour] / exposure[hour] : 0;
        return sum;
    }

    /// <summary>One over the number of the log's days that the sum in effect rests on.</summary>
    private double ShareOfADay(double[] weights, double total)
    {
        var squares = 0.0;
        for (var midnight = 0; midnight < weights.Length; midnight += Week.HoursPerDay)
        {
            var share = 0.0;
            for (var hour = midnight; hour < midnight + Week.HoursPerDay; hour++)
                share += exposure[hour] > 0 ? weights[hour] * shape[hour] / total / Math.Sqrt(exposure[hour]) : 0;
            squares += share * share;
        }

        return squares;
    }
}
