using NodaTime;

namespace PatrolPlanning.Files.Calls;

/// <summary>Rows by local hour from 1970, with the first and last second of each hour's.</summary>
internal sealed class HourCounts
{
    public Dictionary<int, (long Count, int First, int Last)> Hours { get; } = [];

    public void Add(uint time, int count)
    {
        ref var hour = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
            Hours,
            (int)(time / 3600),
            out var seen
        );
        var second = (int)(time % 3600);
        hour = (hour.Count + count, seen ? Math.Min(hour.First, second) : second, Math.Max(hour.Last, second));
    }
}

/// <summary>
/// The hours that an export really covers, which is what its calls must be divided by. Each hour is judged covered (near the
/// usual rate for its time of day) or not (a stray row at most), by the likeliest path through the two with a cost for changing.
/// </summary>
internal sealed class Coverage
{
    // Covered is half the usual rate or more, and not covered a fiftieth. So a gap needs about 21 missing calls.
    private const double PerCall = 3.2;
    private const double PerExpected = 0.48;
    private const double Change = 5;

    /// <summary>An empty stretch that would have had no more calls than this may be chance.</summary>
    private const double Chance = 6;
    private static readonly string[] UsualZones =
    [
        "America/New_York",
        "Europe/London",
        "Europe/Berlin",
        "Europe/Helsinki",
        "Australia/Sydney",
    ];
    private readonly HourCounts rows;
    private readonly double[] counts;
    private readonly double[] usual = new double[24];

    /// <param name="callsPerRow">Rows overstate the evidence where a call has several.</param>
    public Coverage(HourCounts rows, double callsPerRow, DemandOptions options)
    {
        this.rows = rows;
        FirstHour = rows.Hours.Keys.Min() / 24 * 24;
        counts = new double[(rows.Hours.Keys.Max() / 24 * 24) + 24 - FirstHour];
        foreach (var (hour, held) in rows.Hours)
            counts[hour - FirstHour] = held.Count * callsPerRow;
        Exposure = MiddleDays();
        for (var pass = 0; pass < 4; pass++)
        {
            LearnUsual();
            Exposure = Likeliest() is var path && Covers(path) ? path : Whole();
            foreach (var (first, end) in Runs(hour => Exposure[hour] > 0))
                Settle(first, end);
        }

        KeepQuietDays();
        for (var hour = 0; hour < counts.Length; hour++)
        {
            if ((FirstHour + hour) / 24 < options.From || (FirstHour + hour) / 24 > options.To)
                Exposure[hour] = 0;
        }

        Hours = Exposure.Sum();
        Spans = [.. Runs(hour => Exposure[hour] > 0).Select(run => (Clock(run.First), Clock(run.End)))];
        AllowForClockChanges(options.TimeZone);
    }

    public int FirstHour { get; }

    /// <summary>For each hour from the first, the real hours that it stands for: 0 outside, 1 as a rule, 2 when clocks go back.</summary>
    public double[] Exposure { get; private set; }

    public double Hours { get; }

    public List<(DateTime From, DateTime To)> Spans { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>From Monday 00:00; 1970 began on a Thursday.</summary>
    public static int HourOfWeek(long hour) => (int)((hour + 72) % 168);

    public bool Includes(uint time) => Exposure[(time / 3600) - FirstHour] > 0;

    private DateTime Clock(int hour) =>
        DateTime.SpecifyKind(DateTime.UnixEpoch.AddHours(FirstHour + hour), DateTimeKind.Unspecified);

    private double Expected(int first, int end) => Enumerable.Range(first, end - first).Sum(hour => usual[hour % 24]);

    private bool Covers(double[] path) => counts.Where((_, hour) => path[hour] > 0).Sum() * 2 > counts.Sum();

    private double[] Whole() =>
        [.. counts.Select((_, hour) => rows.Hours.ContainsKey(FirstHour + hour) || counts.Length < 24 * 800 ? 1.0 : 0)];

    /// <summary>The days that hold the middle four fifths of the calls: a first guess that strays cannot stretch.</summary>
    private double[] MiddleDays()
    {
        var (total, sofar, guess) = (counts.Sum(), 0.0, new double[counts.Length]);
        foreach (var (day, calls) in counts.Chunk(24).Select(hours => hours.Sum()).Index())
        {
            if (sofar <= 0.9 * total && (sofar += calls) >= 0.1 * total)
                guess.AsSpan(day * 24, 24).Fill(1);
        }

        return guess;
    }

    private void LearnUsual()
    {
        double[] calls = new double[24],
            hours = new double[24];
        for (var hour = 0; hour < counts.Length; hour++)
            (calls[hour % 24], hours[hour % 24]) = (
                calls[hour % 24] + (Exposure[hour] > 0 ? counts[hour] : 0),
                hours[hour % 24] + Exposure[hour]
            );
        for (var hour = 0; hour < 24; hour++)
            usual[hour] = (calls[hour] + (calls.Sum() / hours.Sum() / 4)) / (hours[hour] + 0.25);
    }

    private double[] Likeliest()
    {
        var (inside, outside, entered, left) = (
            double.NegativeInfinity,
            0.0,
            new bool[counts.Length],
            new bool[counts.Length + 1]
        );
        for (var hour = 0; hour < counts.Length; hour++)
        {
            (entered[hour], left[hour]) = (outside - Change > inside, inside - Change > outside);
            (inside, outside) = (
                Math.Max(inside, outside - Change) + (PerCall * counts[hour]) - (PerExpected * usual[hour % 24]),
                Math.Max(outside, inside - Change)
            );
        }

        var (path, covered) = (new double[counts.Length], inside - Change > outside);
        for (var hour = counts.Length - 1; hour >= 0; hour--)
            (path[hour], covered) = (covered ? 1 : 0, covered ? !entered[hour] : left[hour]);
        return path;
    }

    /// <summary>An export most likely starts and ends at midnight. Where that would take too long a silence, it starts or ends with its calls.</summary>
    private void Settle(int first, int end)
    {
        (int Edge, int Inward, int From, int To)[] ends =
        [
            (first, 1, first / 24 * 24, first),
            (end - 1, -1, end, (end + 23) / 24 * 24),
        ];
        foreach (var (edge, inward, from, to) in ends)
        {
            var (_, firstSecond, lastSecond) = rows.Hours.GetValueOrDefault(FirstHour + edge);
            var silent = (inward > 0 ? firstSecond : 3599 - lastSecond) / 3600.0;
            if (Expected(from, to) + (silent * usual[edge % 24]) <= Chance || (from == to && firstSecond == lastSecond))
                Exposure.AsSpan(from..to).Fill(1);
            else if (silent * usual[edge % 24] > Chance && firstSecond < lastSecond)
                Exposure[edge] = 1 - silent;
            else if (counts[edge] < usual[edge % 24] / 2 && usual[edge % 24] > 2 * Chance && end - first > 24)
                Exposure[edge] = 0;
        }
    }

    /// <summary>Hours that are empty at the same time in every week are quiet hours, such as a closed Sunday, and no gap.</summary>
    private void KeepQuietDays()
    {
        int first = Array.FindIndex(Exposure, share => share > 0),
            end = Array.FindLastIndex(Exposure, share => share > 0) + 1;
        if (first < 0 || Exposure.Sum() < 168 || Exposure.Sum() * 2 < end - first)
            return;
        int[] quiet =
        [
            .. Enumerable
                .Range(first, end - first)
                .GroupBy(hour => hour % 168)
                .Where(weeks => weeks.Count() > 1 && weeks.All(hour => Exposure[hour] == 0))
                .SelectMany(weeks => weeks),
        ];
        foreach (var hour in quiet)
            Exposure[hour] = 1;
        if (quiet.Length > 0)
            Warnings.Add(
                "Some hours have almost no calls in any week. They were taken as quiet; check that the export leaves none out."
            );
    }

    /// <summary>With no zone given, a usual one is assumed only where the counts show its skipped or doubled hour, at odds of 20 to 1.</summary>
    private void AllowForClockChanges(string? zone)
    {
        double Odds((int Hour, int Times) change)
        {
            var alike = Enumerable
                .Range(-8, 17)
                .Select(week => change.Hour + (week * 168))
                .Where(hour => hour != change.Hour && Exposure.ElementAtOrDefault(hour) == 1)
                .ToList();
            var expected = alike.Count > 0 ? alike.Average(hour => counts[hour]) : usual[change.Hour % 24];
            return change.Times == 0
                ? (counts[change.Hour] == 0 ? expected : -1e9)
                : ((counts[change.Hour] * Math.Log(2)) - expected) / 4;
        }

        var changes = zone is not null
            ? ChangesIn(zone)
            : UsualZones.Select(ChangesIn).Where(found => found.Sum(Odds) >= 3).MaxBy(found => found.Sum(Odds)) ?? [];
        foreach (var (hour, times) in changes.Where(change => change.Times > 0 || counts[change.Hour] == 0))
            Exposure[hour] = times;
        if (zone is null && changes.Count > 0)
            Warnings.Add(
                $"The counts show a clock change at {Clock(changes[0].Hour):yyyy-MM-dd HH:mm}, which was allowed for. Give --time-zone to be sure of it."
            );
    }

    private List<(int Hour, int Times)> ChangesIn(string zone)
    {
        var intervals = DateTimeZoneProviders
            .Tzdb[zone]
            .GetZoneIntervals(
                Instant.FromUnixTimeSeconds((FirstHour - 24) * 3600L),
                Instant.FromUnixTimeSeconds((FirstHour + counts.Length + 24) * 3600L)
            )
            .ToList();
        var changes = intervals.Zip(intervals.Skip(1), (before, after) =>
            (
                Local: after.Start.ToUnixTimeSeconds() + Math.Min(before.WallOffset.Seconds, after.WallOffset.Seconds),
                Back: before.WallOffset.Seconds - after.WallOffset.Seconds
            )
        );
        return
        [
            .. changes
                .Where(change => Math.Abs(change.Back) == 3600)
                .Select(change => (Hour: (int)(change.Local / 3600) - FirstHour, Times: 1 + (change.Back / 3600)))
                .Where(change => Exposure.ElementAtOrDefault(change.Hour) == 1),
        ];
    }

    private List<(int First, int End)> Runs(Func<int, bool> chosen)
    {
        var runs = new List<(int First, int End)>();
        foreach (var hour in Enumerable.Range(0, counts.Length).Where(chosen))
        {
            if (runs is [.., var last] && last.End == hour)
                runs[^1] = (last.First, hour + 1);
            else
                runs.Add((hour, hour + 1));
        }

        return runs;
    }
}
