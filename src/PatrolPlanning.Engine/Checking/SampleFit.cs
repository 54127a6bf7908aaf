using PatrolPlanning.Engine.Simulation;

namespace PatrolPlanning.Engine.Checking;

/// <summary>
/// Measures a log's noise by the method of moments. Real calls vary more than Poisson's, and whole days and weeks run
/// high or low together, so Pearson's chi-square is taken of hours, of days and of weeks.
/// </summary>
internal static class SampleFit
{
    // A short log cannot show its own noise, so each figure starts from a usual one, worth some degrees of freedom.
    private static readonly Usual UsualDispersion = new(1.5, Freedom: 20);
    private static readonly Usual UsualDayVariance = new(0.1 * 0.1, Freedom: 7);
    private static readonly Usual UsualWeekVariance = new(0.05 * 0.05, Freedom: 4);

    /// <summary>Fewer service times than this are given the model's spread, which is their mean.</summary>
    private const int FewestTimed = 30;

    /// <summary>The degrees of freedom behind each of a sample's three figures.</summary>
    public static (double Hours, double Days, double Weeks) FreedomOf(CallSample sample)
    {
        var repeats = Math.Max(0, sample.Weeks - 1);
        return (
            UsualDispersion.Freedom + (repeats * Week.Hours),
            UsualDayVariance.Freedom + (repeats * Week.Days),
            UsualWeekVariance.Freedom + repeats
        );
    }

    /// <param name="calls">All in covered hours.</param>
    /// <param name="covered">How much of each hour the log covers, from the same Monday as the calls' hours.</param>
    /// <param name="minutesOf">The time that counts toward the mean, or 0.</param>
    public static CallSample Of(
        IReadOnlyList<RecordedCall> calls,
        double[] covered,
        Func<RecordedCall, double> minutesOf
    )
    {
        var counts = new double[covered.Length];
        foreach (var call in calls)
            counts[(int)call.Hour]++;

        var hours = ByHourOfWeek(covered);
        double[] rates = [.. ByHourOfWeek(counts).Zip(hours, (count, times) => times > 0 ? count / times : 0)];
        double[] expected = [.. covered.Select((share, hour) => share * rates[hour % Week.Hours])];

        var weeks = hours.Sum() / Week.Hours;
        var repeats = Math.Max(0, weeks - 1);
        var firstMidnight = Array.FindIndex(covered, share => share > 0) / Week.HoursPerDay * Week.HoursPerDay;
        double Dispersion(int length, double freedom) =>
            freedom > 0 ? ChiSquare(counts[firstMidnight..], expected[firstMidnight..], length) / freedom : 0;

        var hourFreedom = repeats * rates.Count(rate => rate > 0);
        var ofHours = Math.Max(1, Dispersion(length: 1, hourFreedom));
        var ofDays = Math.Max(ofHours, Dispersion(Week.HoursPerDay, repeats * Week.Days));
        var ofWeeks = Math.Max(ofDays, Dispersion(Week.Hours, repeats));

        // A level that varies by the share s adds s² times the mean count to a dispersion.
        var callsADay = Math.Max(1, calls.Count / weeks / Week.Days);
        var weekVariance = (ofWeeks - ofDays) / ((Week.Days - 1) * callsADay);
        var dayVariance = Math.Max(0, ((ofDays - ofHours) / callsADay) - weekVariance);
        return new CallSample(
            rates,
            hours,
            UsualDispersion.With(ofHours, hourFreedom),
            Math.Sqrt(UsualDayVariance.With(dayVariance, repeats * Week.Days)),
            Math.Sqrt(UsualWeekVariance.With(weekVariance, repeats)),
            ServiceError(calls, minutesOf)
        );
    }

    private static double[] ByHourOfWeek(double[] hourly)
    {
        var sums = new double[Week.Hours];
        foreach (var (hour, value) in hourly.Index())
            sums[hour % Week.Hours] += value;
        return sums;
    }

    /// <param name="length">The hours that are added up into one count.</param>
    private static double ChiSquare(double[] counts, double[] expected, int length) =>
        counts
            .Chunk(length)
            .Zip(expected.Chunk(length), (seen, due) => (Seen: seen.Sum(), Due: due.Sum()))
            .Where(span => span.Due > 0)
            .Sum(span => Math.Pow(span.Seen - span.Due, 2) / span.Due);

    /// <summary>The largest that comes of taking calls, days or weeks as the independent draws.</summary>
    private static double ServiceError(IReadOnlyList<RecordedCall> calls, Func<RecordedCall, double> minutesOf)
    {
        var timed = calls.Where(call => minutesOf(call) > 0);
        var count = timed.Count();
        if (count < FewestTimed)
            return count == 0 ? 0 : 1 / Math.Sqrt(count);

        var mean = timed.Average(minutesOf);
        double Residual(RecordedCall call) => minutesOf(call) - mean;
        double SquaresBy(int hours)
        {
            var spans = timed.AggregateBy(call => (int)call.Hour / hours, 0.0, (sum, call) => sum + Residual(call));
            double[] squares = [.. spans.Select(span => span.Value * span.Value)];
            return squares.Sum() * squares.Length / Math.Max(1, squares.Length - 1);
        }

        var ofCalls = timed.Sum(call => Math.Pow(Residual(call), 2));
        var largest = Math.Max(ofCalls, Math.Max(SquaresBy(Week.HoursPerDay), SquaresBy(Week.Hours)));
        return Math.Sqrt(largest) / (count * mean);
    }

    private sealed record Usual(double Value, double Freedom)
    {
        public double With(double measured, double freedom) =>
            ((Value * Freedom) + (measured * freedom)) / (Freedom + freedom);
    }
}
