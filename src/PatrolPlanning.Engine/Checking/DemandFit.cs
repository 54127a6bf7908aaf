using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Checking;

/// <summary>
/// Lays new calls on a plan's cycle and slots. Where they are finer than the plan can take, they are averaged. Where
/// they are coarser, the plan keeps its own shape within them, since flattening it would be a change that nobody saw.
/// </summary>
internal static class DemandFit
{
    private const int QuartersPerHour = 4;
    private const int QuartersInWeek = Week.Hours * QuartersPerHour;

    // Enough that rounding does not tip a slot over its target, and few enough for a readable plan file.
    private const int RateDigits = 6;
    private const int MinutesDigits = 4;

    public static Demand Of(Plan plan, NewCalls calls)
    {
        // A short log's average day says nothing of the days that it does not cover.
        var fitted = calls.Sample is { CoversWeek: false } sample
            ? Rates(plan, Covered(sample, plan.Demand.Days))
            : Rates(plan, [.. calls.CallsPerHour.Select(rate => (double?)rate)]);

        var demand = With(plan.Demand, [.. fitted.Select(rate => Math.Round(rate, RateDigits))]);
        if (calls.ServiceMinutes is { } minutes)
        {
            var factor = minutes / demand.MeanServiceMinutes;
            var scaled = demand.ServiceMinutes.Select(mean => Math.Round(mean * factor, MinutesDigits));
            demand = demand with { ServiceMinutes = [.. scaled.Select(mean => WithinLimits(mean, demand.Travel))] };
        }

        return demand with
        {
            Source = calls.Source,
        };
    }

    /// <summary>The same kind of calls and service times, at rates that are cut as finely or more.</summary>
    public static Demand With(Demand demand, double[] rates)
    {
        var parts = rates.Length / demand.CallsPerHour.Count;
        var minutes = demand.ServiceMinutes;
        return demand with
        {
            Source = null,
            CallsPerHour = rates,
            ServiceMinutes = minutes.Count == 1 ? minutes : [.. rates.Select((_, i) => minutes[i / parts])],
        };
    }

    /// <summary>The mean rate in each hour of the demand's cycle.</summary>
    public static double[] Hourly(Demand demand)
    {
        var perHour = demand.CallsPerHour.Count / (demand.Days * Week.HoursPerDay);
        return [.. demand.CallsPerHour.Chunk(perHour).Select(rates => rates.Average())];
    }

    /// <summary>The sample's rate in each hour of a day or a week. Null where the log never covers it.</summary>
    public static double?[] Covered(CallSample sample, int days)
    {
        var hours = days * Week.HoursPerDay;
        double? RateAt(int hour) =>
            CoveredLike(sample, hour, hours).Average(each => (double?)sample.CallsPerHour[each]);
        return [.. Enumerable.Range(0, hours).Select(RateAt)];
    }

    /// <summary>The hours of the week that fall on this hour of the cycle, and that the log covers.</summary>
    public static int[] CoveredLike(CallSample sample, int hour, int hoursInCycle) =>
        [
            .. Enumerable
                .Range(0, Week.Hours / hoursInCycle)
                .Select(cycle => (cycle * hoursInCycle) + hour)
                .Where(each => sample.Hours[each] > 0),
        ];

    /// <param name="seen">A day's or a week's rates. Null keeps the plan's.</param>
    private static double[] Rates(Plan plan, double?[] seen)
    {
        var old = plan.Demand.CallsPerHour;
        var quarters = Enumerable.Range(0, QuartersInWeek).ToArray();
        var planned = Array.ConvertAll(quarters, quarter => old[PlaceOf(quarter, old.Count)]);

        var rates = new double[QuartersInWeek];
        foreach (var alike in quarters.GroupBy(quarter => PlaceOf(quarter, seen.Length)))
        {
            var mean = alike.Average(quarter => planned[quarter]);
            var rate = seen[alike.Key] ?? mean;
            foreach (var quarter in alike)
                rates[quarter] = mean > 0 ? rate * planned[quarter] / mean : rate;
        }

        var seenInCycle = seen.Length / DaysIn(seen.Length) * plan.Demand.Days;
        var count = Math.Clamp(seenInCycle, old.Count, plan.Demand.Days * plan.Cycle.SlotsPerDay);
        var intervals = quarters.GroupBy(quarter => PlaceOf(quarter, count), quarter => rates[quarter]);
        return [.. intervals.Select(interval => interval.Average())];
    }

    /// <summary>Which of a day's or a week's rates holds in a quarter hour of the week.</summary>
    private static int PlaceOf(int quarter, int rates)
    {
        var quartersInCycle = DaysIn(rates) * Week.HoursPerDay * QuartersPerHour;
        return quarter % quartersInCycle * rates / quartersInCycle;
    }

    private static int DaysIn(int rates) => rates >= Week.Hours ? Week.Days : 1;

    /// <summary>Travel is part of the service time, which so cannot be shorter.</summary>
    private static double WithinLimits(double minutes, Travel? travel)
    {
        var shortest = Math.Max(Limits.ShortestServiceMinutes, travel?.Minutes ?? 0);
        return Math.Clamp(minutes, shortest, Limits.LongestServiceMinutes);
    }
}
