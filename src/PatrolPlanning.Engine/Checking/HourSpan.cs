using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Checking;

/// <summary>Some hours from one time of day, on each of a run of days. It may pass midnight.</summary>
internal sealed record HourSpan(int DaysInCycle, int FirstDay, int Days, int FirstHour, int Length)
{
    private static readonly int[] Lengths = [1, 2, 4, 8];

    /// <summary>Weekdays, the weekend, and every day.</summary>
    private static readonly (int First, int Count)[] DayRuns = [(0, 5), (5, 2), (0, Week.Days)];

    public bool IsWhole => Days == DaysInCycle && Length == Week.HoursPerDay;

    /// <summary>Its hours of the cycle.</summary>
    public IEnumerable<int> Hours =>
        from day in Enumerable.Range(FirstDay, Days)
        from hour in Enumerable.Range(FirstHour, Length)
        select ((day * Week.HoursPerDay) + hour) % (DaysInCycle * Week.HoursPerDay);

    public static HourSpan Whole(int days) => new(days, FirstDay: 0, days, FirstHour: 0, Week.HoursPerDay);

    /// <summary>The parts of a cycle in which a change is looked for. They are fixed before any call is seen.</summary>
    public static HourSpan[] Parts(int days)
    {
        var singleDays = Enumerable.Range(0, days).Select(day => (First: day, Count: 1));
        var runs = days == 1 ? singleDays : singleDays.Concat(DayRuns);

        // Spans of one length overlap by half.
        var times =
            from length in Lengths
            from hour in Enumerable.Range(0, Week.HoursPerDay)
            where hour % Math.Max(1, length / 2) == 0
            select (Hour: hour, Length: length);
        var spans =
            from run in runs
            from time in times.Append((Hour: 0, Length: Week.HoursPerDay))
            select new HourSpan(days, run.First, run.Count, time.Hour, time.Length);
        return [.. spans.Where(span => !span.IsWhole)];
    }

    /// <summary>1 in each of its hours, and 0 in the cycle's others.</summary>
    public double[] Weights()
    {
        var weights = new double[DaysInCycle * Week.HoursPerDay];
        foreach (var hour in Hours)
            weights[hour] = 1;
        return weights;
    }

    /// <summary>"Mon–Fri 08:00–12:00", "Sat", or "22:00–02:00 daily".</summary>
    public string Label()
    {
        if (IsWhole)
            return "all hours";

        var times = $"{new ClockTime(FirstHour)}–{new ClockTime(FirstHour + Length)}";
        if (Days == DaysInCycle)
            return $"{times} daily";

        var days = Days == 1 ? $"{(Weekday)FirstDay}" : $"{(Weekday)FirstDay}–{(Weekday)(FirstDay + Days - 1)}";
        return Length == Week.HoursPerDay ? days : $"{days} {times}";
    }
}
