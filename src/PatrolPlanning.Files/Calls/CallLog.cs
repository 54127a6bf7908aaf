using System.Runtime.CompilerServices;
using NodaTime;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>Rows left out for one reason, with the places of the first few. Their contents are never quoted.</summary>
internal sealed record Skipped(string Reason, long Count, IReadOnlyList<string> Examples);

/// <summary>Reads the rows of one or more call logs, and accounts for each.</summary>
internal sealed class CallLog(DemandOptions options, bool priorities = false)
{
    private readonly Dictionary<string, (long Count, SortedSet<uint> Lines)> skipped = [];
    private readonly List<(string Name, uint Before)> tables = [];
    private readonly Labels types = new(Field.Type, options);
    private readonly DateTimeZone? zone = options.TimeZone is { } name ? DateTimeZoneProviders.Tzdb[name] : null;
    private NodaTime.TimeZones.ZoneInterval? interval;
    private uint linesBefore;
    private long utcRows;

    public CallStore Store { get; } = new();

    /// <summary>Counts every dated row, filtered or not, since the filters have no bearing on which hours the export covers.</summary>
    public HourCounts AllRows { get; } = new();

    public Labels Areas { get; } = new(Field.Area, options);

    public Labels Priorities { get; } = new(Field.Priority, options);

    public long Rows { get; private set; }

    public List<string> Warnings { get; } = [];

    /// <summary>Where the service time starts and ends, in words, if the files give one.</summary>
    public string? ServiceBasis { get; private set; }

    public List<Skipped> Skips() =>
        [
            .. skipped
                .OrderByDescending(pair => pair.Value.Count)
                .Select(pair => new Skipped(pair.Key, pair.Value.Count, [.. pair.Value.Lines.Select(Place)])),
        ];

    public void Skip(string reason, uint line, int rows = 1)
    {
        var (count, lines) = skipped.TryGetValue(reason, out var before) ? before : (0, []);
        if ((lines.Count < 3 || line < lines.Max) && lines.Add(line) && lines.Count > 3)
            lines.Remove(lines.Max);
        skipped[reason] = (count + rows, lines);
    }

    public void Read(IReadOnlyList<Layout> layouts, Action<string>? progress)
    {
        foreach (var (layout, order) in layouts.Zip(DateOrders.Of(layouts, options.DateOrder)))
        {
            Warnings.AddRange(layout.Warnings);
            SourceFile.Guarded(layout.Table.Name, () => Read(layout, order, progress));
        }

        Warnings.AddRange(Areas.Unmatched().Concat(Priorities.Unmatched()).Concat(types.Unmatched()));
        if (utcRows * 10 > Rows * 9)
            Warnings.Add(
                "The times are in UTC, so the hours here are UTC hours. Give --time-zone, such as America/Chicago, to get the precinct's own."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Read(Layout layout, DateOrder order, Action<string>? progress)
    {
        var call = layout.Call ?? throw new InvalidOperationException("The table has no time of call.");
        var (start, duration, unitSeconds) = ServiceColumns(layout, call);
        int area = Labelled(layout, Areas, options.Split),
            priority = Labelled(layout, Priorities, priorities && layout[Field.Priority] is not null),
            type = Labelled(layout, types, false);
        int id = layout[Field.Id]?.Index ?? -1,
            unit = layout[Field.Unit]?.Index ?? -1,
            count = layout[Field.Count]?.Index ?? -1;
        tables.Add((layout.Table.Name, linesBefore));
        using var rows = layout.Table.Open();
        while (rows.Next())
        {
            if (rows.Line <= layout.HeaderLine)
                continue;
            if (++Rows % 100_000 == 0)
                progress?.Invoke($"{Rows:N0} rows");
            var line = linesBefore + (uint)rows.Line;
            if (!TryRead(rows, call, out var stamp) || stamp.Day(order) is not { } day)
            {
                if (
                    stamp is { HasDate: true, Ordered: false }
                    && (stamp.Day(DateOrder.MonthFirst) ?? stamp.Day(DateOrder.DayFirst)) is not null
                    && options.DateOrder is null
                )
                    throw DateOrders.Mixed(rows);
                Skip(
                    Cells.IsMissing(rows[call.Time.Index]) ? "no time of call" : "the time of call cannot be read",
                    line
                );
                continue;
            }

            var (time, instant) = Locate(stamp, day);
            if (stamp.Offset == 0 && zone is null)
                utcRows++;
            var calls =
                count < 0 ? 1
                : Cells.Number(rows[count]) is >= 0 and <= Limits.CallsPerHour * 24 and var number
                    ? (int)Math.Round(number)
                : -1;
            if (calls >= 0)
                AllRows.Add(time, calls);
            var row = new CallRow(
                count < 0 ? Hash(rows[id]) : 0,
                time,
                CallRow.Unknown,
                CallRow.Unknown,
                line,
                (ushort)Hash(rows[unit]),
                area < 0 ? default : Areas.Of(rows[area]),
                priority < 0 ? default : Priorities.Of(rows[priority])
            );
            var reason =
                calls < 0 ? "the count cannot be read"
                : time / 86_400 < options.From || time / 86_400 > options.To ? "outside the dates asked for"
                : area >= 0 && !Areas.Keeps(row.Area) ? "left out by area"
                : priority >= 0 && !Priorities.Keeps(row.Priority) ? "left out by priority"
                : type >= 0 && !types.Keeps(types.Of(rows[type])) ? "left out by type"
                : null;
            if (reason is not null)
            {
                Skip(reason, line);
                continue;
            }

            if (duration is null)
                (row.Dispatch, row.Clear) = (
                    SecondsAfter(rows, start, order, stamp, instant),
                    SecondsAfter(rows, layout.Clear, order, stamp, instant)
                );
            else if (Seconds(rows[duration.Index], unitSeconds) is { } seconds)
                (row.Dispatch, row.Clear) = (0, seconds);
            if (Store.Count + calls > CallStore.MostRows)
                throw new BadInputException(
                    layout.Table.Name,
                    $"There are more than {CallStore.MostRows:N0} calls. Choose fewer with --from and --to, or --area."
                );
            for (var i = 0; i < calls; i++)
                Store.Add(row);
        }

        linesBefore += (uint)rows.Line;
        return true;
    }

    private static bool TryRead(Rows rows, Moment moment, out Stamp stamp) =>
        moment.TryRead(rows[moment.Time.Index], rows[moment.Date?.Index ?? -1], out stamp);

    private static int Labelled(Layout layout, Labels labels, bool wanted) =>
        !wanted && !labels.Filters
            ? -1
            : layout[labels.Field]?.Index
                ?? throw new BadInputException(
                    "--" + DemandOptions.FlagOf(labels.Field),
                    $"No {Fields.Describe(labels.Field)} column was found in {layout.Table.Name}. Name one of {Words.List(layout.Names, 40, "or")}."
                );

    /// <summary>FNV-1a, with a final mix so that the top bits are even. A missing value is 0.</summary>
    private static ulong Hash(ReadOnlySpan<char> cell)
    {
        if (Cells.IsMissing(cell))
            return 0;
        var hash = 14695981039346656037;
        foreach (var c in cell)
            hash = (hash ^ (c | 0x20u)) * 1099511628211;
        return ((hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15) | 1;
    }

    /// <summary>A number in the column's unit, or h:mm with or without seconds.</summary>
    private static int? Seconds(ReadOnlySpan<char> cell, double unit)
    {
        var (seconds, place) = (0.0, cell.Contains(':') ? (cell.Count(':') == 1 && unit == 1 ? 60 : 3600) : unit);
        foreach (var part in cell.Split(':'))
        {
            if (Cells.Number(cell[part]) is not { } number)
                return null;
            (seconds, place) = (seconds + (number * place), place / 60);
        }

        return (int)Math.Round(Math.Clamp(seconds, -1, 1e9));
    }

    private (Moment? Start, Column? Duration, double UnitSeconds) ServiceColumns(Layout layout, Moment call)
    {
        if (layout[Field.Duration] is { } column)
        {
            var median = column.Values.Select(value => Cells.Number(value)).Where(number => number > 0).Order().ToList()
                is { Count: > 0 } numbers
                ? numbers[numbers.Count / 2]
                : null;
            var named = options.DurationSeconds
                ?? Cells
                    .WordsOf(column.Name)
                    .Select(word =>
                        word switch
                        {
                            "s" or "sec" or "secs" or "seconds" => 1,
                            "min" or "mins" or "minutes" => 60,
                            "h" or "hr" or "hrs" or "hours" => 3600,
                            _ => (double?)null,
                        }
                    )
                    .FirstOrDefault(unit => unit is not null);
            var unit = named
                ?? median switch
                {
                    > 240 => 1,
                    < 0.15 => 86_400,
                    < 2.5 => 3600,
                    _ => 60,
                };
            if (named is null && median is not null)
                Warnings.Add(
                    $"{column.Name} names no unit. From its size it was read as {unit switch { 1 => "seconds", 60 => "minutes", 3600 => "hours", _ => "days" }}; --duration-unit changes that."
                );
            ServiceBasis ??= $"the column {column.Name}";
            return (null, column, unit);
        }

        if (layout.Clear is not null)
            ServiceBasis ??=
                layout.Dispatch is not null ? "dispatch to clear"
                : layout.Arrival is not null ? "arrival to clear, without travel"
                : "call to clear";
        return (layout.Dispatch ?? (layout.Clear is null ? null : layout.Arrival ?? call), null, 0);
    }

    /// <summary>A bare time belongs to the call's day, or to the next if it is well before the call.</summary>
    private int SecondsAfter(Rows rows, Moment? moment, DateOrder order, in Stamp call, long callInstant)
    {
        if (moment is null || !TryRead(rows, moment, out var stamp))
            return CallRow.Unknown;
        if (!stamp.HasDate)
            return ((stamp.Seconds - call.Seconds + 90_000) % 86_400) - 3600;
        stamp.Offset = call.Offset is null ? null : stamp.Offset ?? call.Offset;
        return stamp.Day(order) is { } day && Locate(stamp, day).Instant - callInstant is >= -3600 and var seconds
            ? (int)Math.Min(seconds, 1_000_000_000)
            : CallRow.Unknown;
    }

    /// <summary>The time on the precinct's clocks, and a count of seconds that runs evenly through clock changes where that can be known.</summary>
    private (uint Local, long Instant) Locate(in Stamp stamp, int day)
    {
        var written = (day * 86_400L) + stamp.Seconds;
        if (zone is null)
            return ((uint)written, written - (stamp.Offset ?? 0));
        var instant = Instant.FromUnixTimeSeconds(written - (stamp.Offset ?? interval?.WallOffset.Seconds ?? 0));
        if (interval?.Contains(instant) != true)
            interval = zone.GetZoneInterval(instant);
        return stamp.Offset is { } offset
            ? ((uint)(written - offset + interval.WallOffset.Seconds), written - offset)
            : ((uint)written, written - interval.WallOffset.Seconds);
    }

    private string Place(uint line) =>
        tables.FindLast(table => table.Before < line) is var (name, before) && tables.Count > 1
            ? $"{name}, line {line - before}"
            : $"line {line}";
}
