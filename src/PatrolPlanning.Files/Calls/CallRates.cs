using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Calls;

/// <summary>Turns a log's calls into rates and a service time, and says what a planner should know about them.</summary>
internal sealed class CallRates
{
    /// <summary>A week that lacks only a clock change and a part hour is still a week.</summary>
    private const double HoursForWeek = 166;
    private const int MostAreas = 2_000;
    private readonly CallLog log;
    private readonly DemandOptions options;
    private readonly Tally all = new();
    private readonly Dictionary<ushort, Tally> areas = [];
    private readonly double[] exposure = new double[168];
    private readonly int[] hourly;

    public CallRates(CallLog log, DemandOptions options)
    {
        (this.log, this.options) = (log, options);
        var distinct = 0L;
        log.Store.Visit(_ => distinct++, line => log.Skip("repeats another row", line));
        if (distinct == 0)
            throw new BadInputException(
                "",
                string.Join(
                    ' ',
                    [
                        "No call is left to count.",
                        .. log.Skips()
                            .Select(skip =>
                                $"{Words.Count(skip.Count, "row")}: {skip.Reason}, such as {skip.Examples[0]}."
                            ),
                        .. log.Warnings,
                    ]
                )
            );
        if (options.Split && log.Areas.Names.Count > MostAreas)
            throw new BadInputException(
                "--split",
                $"There are more than {MostAreas:N0} areas. Name a coarser column with --area-column."
            );
        Coverage = new Coverage(log.AllRows, (double)distinct / log.Store.Count, options);
        hourly = new int[Coverage.Exposure.Length];
        foreach (var (hour, share) in Coverage.Exposure.Index())
            exposure[Coverage.HourOfWeek(Coverage.FirstHour + hour)] += share;
        log.Store.Visit(Count);
    }

    public Coverage Coverage { get; }

    private bool HasWeek => exposure.Sum() >= HoursForWeek && exposure.Count(hours => hours == 0) <= 3;

    public DemandReport Report(Layout first)
    {
        var shape = new RateShape(options, exposure, HasWeek);
        var (rates, margins) = shape.Rates(all.Counts);
        var (skips, dispersion) = (log.Skips(), Dispersion());
        return new DemandReport
        {
            Calls = all.Calls,
            Days = HasWeek
                ? Coverage.Exposure.Chunk(24).Count(day => day.Sum() > 0)
                : Math.Round(Coverage.Hours / 24, 2),
            HoursCovered = Math.Round(Coverage.Hours, 2),
            CallsPerHour = rates,
            Margins = margins,
            ServiceMinutes = ServiceOf(all),
            ServiceBasis =
                options.ServiceMinutes is not null ? "as given"
                : all.Timed == 0 ? null
                : $"{log.ServiceBasis}, over the {Words.Count(all.Timed, "call")} that took up to {Words.Count(options.LongestMinutes / 60, "hour")}{(options.CountExtraCars ? ", every car's time counted" : "")}",
            CarsPerCall = (double)all.Cars / all.Calls,
            ExtraCarMinutes = all.Timed == 0 ? null : (all.CarSeconds - all.Seconds) / 60.0 / all.Timed,
            Dispersion = dispersion?.Ratio,
            Rows = log.Rows,
            RowsUsed = log.Rows - skips.Sum(skip => skip.Count),
            Skipped = skips,
            Covered = [.. Coverage.Spans.Select(span => new CoveredSpan(span.From, span.To))],
            Columns = first.Chosen(),
            Areas = options.Split
                ?
                [
                    .. areas
                        .Select(area => new AreaDemand(
                            log.Areas.Names[area.Key],
                            area.Value.Calls,
                            shape.Rates(area.Value.Counts).Rates,
                            ServiceOf(area.Value)
                        ))
                        .OrderBy(area => (area.Area.Length, area.Area)),
                ]
                : null,
            Warnings = [.. log.Warnings.Concat(Coverage.Warnings).Concat(Warnings(dispersion)).Distinct()],
        };
    }

    private void Count(Call call)
    {
        var covered = Coverage.Includes(call.Time);
        if (covered)
            hourly[(call.Time / 3600) - Coverage.FirstHour]++;
        else
            log.Skip("a stray, outside the hours that the export covers", call.Line, call.Rows);
        all.Add(call, covered, options.LongestMinutes);
        if (options.Split)
            (areas.TryGetValue(call.Area, out var area) ? area : areas[call.Area] = new Tally()).Add(
                call,
                covered,
                options.LongestMinutes
            );
    }

    private double? ServiceOf(Tally tally) =>
        options.ServiceMinutes
        ?? (tally.Timed == 0 ? null : (options.CountExtraCars ? tally.CarSeconds : tally.Seconds) / 60.0 / tally.Timed);

    /// <summary>Pearson's chi-square of the hourly counts about their hour of the week, over its degrees of freedom.</summary>
    private (double Ratio, double Freedom)? Dispersion()
    {
        var (sum, freedom) = (0.0, -(double)all.Counts.Count(count => count > 0));
        foreach (var (hour, share) in Coverage.Exposure.Index())
        {
            var slot = Coverage.HourOfWeek(Coverage.FirstHour + hour);
            if (share > 0 && all.Counts[slot] / exposure[slot] * share is > 0 and var expected)
                (sum, freedom) = (sum + (Math.Pow(hourly[hour] - expected, 2) / expected), freedom + 1);
        }

        return freedom >= 50 ? (sum / freedom, freedom) : null;
    }

    private IEnumerable<string> Warnings((double Ratio, double Freedom)? dispersion)
    {
        if (!HasWeek)
            yield return $"The calls cover {Words.Number(Coverage.Hours / 24, "0.#")} days and not every hour of a week, so the rates are for one average day. A full week of calls gives each day its own.";
        if (HasWeek && exposure.Contains(0) && options.Pools is null)
            yield return "An hour of the week is not covered. It was given the mean of that hour on the other days.";
        if (Coverage.Spans.Count > 1)
            yield return $"The export has gaps, which the rates leave out: {Words.List(Coverage.Spans.Zip(Coverage.Spans.Skip(1), (before, after) => $"{before.To:yyyy-MM-dd HH:mm} to {after.From:yyyy-MM-dd HH:mm}"), 4)}.";
        if (all.Calls - all.Counts.Sum() is > 0 and var strays)
            yield return $"The rates leave out {Words.Count(strays, "stray call")} outside the hours that the export covers.";
        if (ServiceOf(all) is null)
            yield return "The file gives no service time. Give the mean minutes that a car spends on a call with --service-minutes.";
        else if (options.ServiceMinutes is null && all.TooLong * 20 > all.Timed)
            yield return $"{Words.Count(all.TooLong, "call")} took over {Words.Count(options.LongestMinutes / 60, "hour")} and are left out of the service time. If they are real, raise --longest-call.";
        if (options.ServiceMinutes is null && all.Timed > 0 && all.Timed * 2 < all.Calls)
            yield return $"Only {Words.Percent((double)all.Timed / all.Calls, "0")} of the calls have a usable service time. The mean is theirs.";
        if (all.Cars > all.Calls && !options.CountExtraCars)
        {
            yield return $"Calls took {Words.Number((double)all.Cars / all.Calls, "0.00#")} cars each, and the model sends one car."
                + (
                    all.Timed > 0
                        ? $" The others add {Words.Number((all.CarSeconds - all.Seconds) / 60.0 / all.Timed, "0.0#")} minutes a call; --count-extra-cars counts that time in."
                        : " Count their time into --service-minutes."
                );
        }

        if (dispersion is var (ratio, freedom) && ratio > Math.Max(1.5, 1 + (4 * Math.Sqrt(2 / freedom))))
            yield return $"Hourly counts vary {Words.Number(ratio, "0.0")} times as much as Poisson calls would, so busy days will be worse than the model says. Plan seasons apart, or try `patrol simulate --calls`.";
    }

    private sealed class Tally
    {
        public double[] Counts { get; } = new double[168];

        public long Calls { get; private set; }

        public long Cars { get; private set; }

        public long Timed { get; private set; }

        public long TooLong { get; private set; }

        public long Seconds { get; private set; }

        public long CarSeconds { get; private set; }

        public void Add(Call call, bool covered, double longestMinutes)
        {
            (Calls, Cars) = (Calls + 1, Cars + call.Cars);
            if (covered)
                Counts[Coverage.HourOfWeek(call.Time / 3600)]++;
            if (call.ServiceSeconds > longestMinutes * 60)
                TooLong++;
            else if (call.ServiceSeconds > 0)
                (Timed, Seconds, CarSeconds) = (Timed + 1, Seconds + call.ServiceSeconds, CarSeconds + call.CarSeconds);
        }
    }
}
