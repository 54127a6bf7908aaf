namespace PatrolPlanning.Benchmarks;

/// <summary>A precinct's calls, as they would be counted from an export of some months.</summary>
internal static class GeneratedCalls
{
    private const int HoursPerDay = 24;
    private const int NightEndsHour = 4;
    private const int NightBeginsHour = 21;

    /// <summary>The hours of a day from midnight, each relative to the others.</summary>
    private static readonly double[][] Shapes =
    [
        // A city, busiest in the evening.
        [56, 47, 36, 22, 21, 19, 24, 32, 50, 57, 53, 54, 62, 60, 64, 76, 78, 81, 88, 83, 82, 85, 79, 64],
        // A district of bars, busy until late.
        [98, 96, 87, 74, 67, 53, 41, 33, 25, 25, 29, 38, 43, 50, 59, 66, 78, 86, 94, 98, 102, 104, 102, 100],
        // A suburb, busiest by day.
        [14, 13, 11, 7, 5, 6, 9, 14, 22, 31, 34, 37, 37, 35, 37, 40, 37, 33, 29, 26, 24, 22, 21, 18],
    ];

    public static Demand Draw(Dice dice, int days)
    {
        var rates = Rates(dice, days);
        var minutes = dice.Weighted((75, dice.Whole(22, 45)), (20, dice.Whole(45, 65)), (5, dice.Whole(65, 110)));
        return new Demand
        {
            CallsPerHour = rates,
            ServiceMinutes = dice.Chance(0.15) ? LongerByDay(minutes, rates.Length) : [minutes],
            CarsPerCall = dice.Chance(0.15)
                ? dice.OneOf<double[]>([0.8, 0.2], [0.7, 0.25, 0.05], [0.6, 0.3, 0.1])
                : null,
        };
    }

    public static Demand WithPrioritiesAndTravel(Dice dice, Demand demand)
    {
        var shares = dice.OneOf<double[]>([0.2, 0.8], [0.1, 0.35, 0.55], [0.2, 0.3, 0.5], [0.05, 0.2, 0.4, 0.35]);
        return demand with
        {
            Priorities = [.. shares.Select((share, rank) => new CallPriority($"{rank + 1}", share))],
            Travel = dice.Chance(0.8) ? new Travel(dice.Whole(4, 7), dice.OneOf(0.4, 0.5, 0.6)) : null,
        };
    }

    private static double[] Rates(Dice dice, int days)
    {
        var town = dice.Between(0.8, 3);
        var smallCity = dice.Between(3, 8);
        var cityPrecinct = dice.Between(8, 20);
        var bigCity = dice.Between(20, 60);
        var meanRate = dice.Weighted((30, town), (32, smallCity), (26, cityPrecinct), (12, bigCity));
        var shape = Blend(dice.OneOf(Shapes), dice.OneOf(Shapes), dice.Between(0, 0.5));
        var weekendNights = days == 1 ? 1 : dice.Between(1.1, 1.6);
        var sundays = dice.Between(0.8, 1);
        var timesCounted = dice.OneOf(26, 52, 52, 104) * 7 / days;

        double RateAt(int hour)
        {
            var isSunday = (Weekday)(hour / HoursPerDay) == Weekday.Sun;
            var ofWeek = IsWeekendNight(hour) ? weekendNights : (isSunday ? sundays : 1);
            var rate = meanRate * shape[hour % HoursPerDay] * ofWeek;
            var samplingError = Math.Sqrt(rate / timesCounted) * dice.Normal();
            return Math.Round(Math.Max(rate / 2, rate + samplingError), 2);
        }

        return [.. Enumerable.Range(0, days * HoursPerDay).Select(RateAt)];
    }

    /// <summary>Its mean is 1.</summary>
    private static double[] Blend(double[] main, double[] other, double otherShare) =>
        [.. main.Zip(other, (a, b) => ((1 - otherShare) * a / main.Average()) + (otherShare * b / other.Average()))];

    private static bool IsWeekendNight(int hour) =>
        (Weekday)(hour / HoursPerDay) switch
        {
            Weekday.Fri or Weekday.Sat when hour % HoursPerDay >= NightBeginsHour => true,
            Weekday.Sat or Weekday.Sun => hour % HoursPerDay < NightEndsHour,
            _ => false,
        };

    /// <summary>Calls by day bring more reports to write.</summary>
    private static double[] LongerByDay(int minutes, int hours)
    {
        const double Swing = 0.15;
        double At(int hour) => Math.Round(minutes * (1 - (Swing * Math.Cos(Math.Tau * hour / HoursPerDay))));
        return [.. Enumerable.Range(0, hours).Select(At)];
    }
}
