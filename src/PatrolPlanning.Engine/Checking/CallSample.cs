namespace PatrolPlanning.Engine.Checking;

/// <summary>What a log shows of each hour of the week from Monday, and how much its counts vary by chance.</summary>
/// <param name="CallsPerHour">As counted, neither pooled nor smoothed.</param>
/// <param name="Hours">How many times the log covers each hour.</param>
/// <param name="HourDispersion">The variance of an hour's count over its mean: 1 for Poisson calls.</param>
/// <param name="DaySpread">The deviation of a whole day's level, as a share, beyond what its hours explain.</param>
/// <param name="WeekSpread">The same of a whole week's, beyond what its days explain.</param>
/// <param name="ServiceError">The standard error of the mean service time, as a share of it.</param>
public sealed record CallSample(
    IReadOnlyList<double> CallsPerHour,
    IReadOnlyList<double> Hours,
    double HourDispersion,
    double DaySpread,
    double WeekSpread,
    double ServiceError
)
{
    // A week that lacks only a clock change and a part hour is still a week.
    private const int MostHoursMissing = 3;

    internal double Weeks => Hours.Sum() / Week.Hours;

    internal bool CoversWeek => Hours.Count(times => times == 0) <= MostHoursMissing;

    internal bool IsSound =>
        CallsPerHour.Count == Week.Hours
        && Hours.Count == Week.Hours
        && CallsPerHour.Concat(Hours).Concat([DaySpread, WeekSpread, ServiceError]).All(IsAmount)
        && IsAmount(HourDispersion)
        && HourDispersion > 0
        && Weeks > 0;

    /// <summary>As if there had been this many times the calls, known no better than these are.</summary>
    internal CallSample Grown(double factor) =>
        this with
        {
            CallsPerHour = [.. CallsPerHour.Select(rate => rate * factor)],
            HourDispersion = HourDispersion * factor,
        };

    private static bool IsAmount(double value) => double.IsFinite(value) && value >= 0;
}

internal static class Week
{
    public const int Days = 7;
    public const int HoursPerDay = 24;
    public const int Hours = Days * HoursPerDay;
}
