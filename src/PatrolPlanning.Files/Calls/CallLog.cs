using System.Runtime.CompilerServices;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>Reads the rows of one or more call logs, and accounts for each.</summary>
/// <param name="withPriorities">Whether to read each call's priority even if no filter needs it.</param>
internal sealed class CallLog(DemandOptions options, bool withPriorities)
{
    private const int RowsPerProgress = 100_000;
    private readonly Labels types = new(Field.Type, options);
    private readonly PrecinctClock clock = new(options.TimeZone);
    private readonly ColumnFilters columnFilters = new(options.Conditions);
    private readonly OtherActivity otherActivity = new();
    private uint linesBefore;
    private long utcRows;

    public CallStore Store { get; } = new();

    public SkippedRows Skips { get; } = new();

    /// <summary>Every dated row, filtered or not: the filters have no bearing on which hours are covered.</summary>
    public HourCounts AllRows { get; } = new();

    public Labels Areas { get; } = new(Field.Area, options);

    public Labels Priorities { get; } = new(Field.Priority, options);

    public long Rows { get; private set; }

    public List<string> Warnings { get; } = [];

    /// <summary>Where the service time starts and ends, in words, if the files give one.</summary>
    public string? ServiceBasis { get; private set; }

    public void Read(IReadOnlyList<Layout> layouts, Action<string>? progress)
    {
        foreach (var (layout, order) in layouts.Zip(DateOrders.Of(layouts, options.DateOrder)))
        {
            var table = Prepare(layout, order);
            Warnings.AddRange(layout.Warnings);
            if (table.Service.Warning is { } warning)
                Warnings.Add(warning);
            ServiceBasis ??= table.Service.Basis;
            StartFilters(layout);
            linesBefore += SourceFile.Guarded(layout.Table.Name, () => ReadRows(table, progress));
        }

        Warnings.AddRange([.. Areas.Unmatched(), .. Priorities.Unmatched(), .. types.Unmatched()]);
        Warnings.AddRange([.. columnFilters.Unmatched(), .. otherActivity.Warnings()]);
        var nearlyAllUtc = utcRows * 10 > Rows * 9;
        if (nearlyAllUtc && options.TimeZone is null)
        {
            Warnings.Add(
                "The times are in UTC, so the hours here are UTC hours. "
                    + "Give --time-zone, such as America/Chicago, to get the precinct's own."
            );
        }
    }

    private static Column? LabelColumn(Layout layout, Labels labels, bool needed)
    {
        if (!needed && !labels.Filters)
            return null;
        return layout[labels.Field]
            ?? throw new BadInputException(
                "--" + DemandOptions.FlagOf(labels.Field),
                $"No {Fields.Describe(labels.Field)} column was found in {layout.Table.Name}. "
                    + $"Name one of {Words.List(layout.Names, Layout.MostNamesListed, "or")}."
            );
    }

    /// <summary>The calls that a row stands for: one, unless the table has counts. Null if unreadable.</summary>
    private static int? CallsIn(Rows row, Column? count)
    {
        if (count is null)
            return 1;
        var number = Cells.Number(row[count.Index]);
        return number is >= 0 and <= Limits.CallsPerHour * HoursPerDay ? (int)Math.Round(number.Value) : null;
    }

    private LogTable Prepare(Layout layout, DateOrder order) =>
        new(
            layout,
            order,
            Call: layout.Call ?? throw new InvalidOperationException("The table has no time of call."),
            Service: new ServiceColumns(layout, order, clock, options),
            Area: LabelColumn(layout, Areas, needed: options.Split),
            Priority: LabelColumn(layout, Priorities, needed: withPriorities && layout[Field.Priority] is not null),
            Type: LabelColumn(layout, types, needed: false),
            Id: layout[Field.Count] is null ? layout[Field.Id] : null,
            Unit: layout[Field.Unit],
            Count: layout[Field.Count]
        );

    private void StartFilters(Layout layout)
    {
        columnFilters.StartTable(layout.Table.Name, layout.Header);
        Labels[] labels = [Areas, Priorities, types];
        var byLabel = labels.Where(each => each.Filters).Select(each => layout[each.Field]?.Index).OfType<int>();
        otherActivity.StartTable(layout.Header, filtered: [.. columnFilters.Places, .. byLabel]);
    }

    /// <summary>Returns how many lines the table has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint ReadRows(LogTable table, Action<string>? progress)
    {
        using var rows = table.Layout.Table.Open();
        Skips.StartTable(rows.Name, rows.Naming, linesBefore);
        Warnings.AddRange(rows.Warnings);
        while (rows.Next())
        {
            if (rows.Line <= table.Layout.HeaderLine)
                continue;
            Rows++;
            if (Rows % RowsPerProgress == 0)
                progress?.Invoke($"{Rows:N0} rows");
            var line = linesBefore + (uint)rows.Line;
            if (ReadRow(rows, line, table) is { } reason)
                Skips.Add(reason, line);
        }

        return (uint)rows.Line;
    }

    /// <summary>Stores the row and returns null, or returns why it is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? ReadRow(Rows row, uint line, LogTable table)
    {
        if (!table.Call.TryRead(row, out var stamp) || stamp.Day(table.Order) is not { } day)
            return WhyUndated(row, table, stamp);

        var time = clock.Locate(stamp, day);
        if (stamp.Offset == 0)
            utcRows++;
        var call = new CallRow(
            Id: table.Id is null ? 0 : CallRow.Hash(row[table.Id.Index]),
            Time: time.Local,
            Dispatch: CallRow.Unknown,
            Clear: CallRow.Unknown,
            Line: line,
            Unit: table.Unit is null ? default : (ushort)CallRow.Hash(row[table.Unit.Index]),
            Area: table.Area is null ? default : Areas.Of(row[table.Area.Index]),
            Priority: table.Priority is null ? default : Priorities.Of(row[table.Priority.Index])
        );
        if (CallsIn(row, table.Count) is not { } calls)
            return "the count cannot be read";
        AllRows.Add(time.Local, calls);
        var byColumn = columnFilters.WhyLeftOut(row);
        if ((WhyFiltered(row, table, call) ?? byColumn) is { } reason)
            return reason;
        otherActivity.Count(row);

        table.Service.Read(row, stamp, time, ref call);
        if (Store.Count + calls > CallStore.MostRows)
            throw TooManyCalls(table.Layout);
        for (var i = 0; i < calls; i++)
            Store.Add(call);
        return null;
    }

    private string WhyUndated(Rows row, LogTable table, in Stamp stamp)
    {
        var fitsAnotherOrder =
            stamp.NeedsOrder && (stamp.IsDateIn(DateOrder.MonthFirst) || stamp.IsDateIn(DateOrder.DayFirst));
        if (fitsAnotherOrder && options.DateOrder is null)
            throw DateOrders.Mixed(row);
        return Cells.IsMissing(row[table.Call.Time.Index]) ? "no time of call" : "the time of call cannot be read";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? WhyFiltered(Rows row, LogTable table, in CallRow call)
    {
        if (!options.KeepsDay((int)(call.Time / SecondsPerDay)))
            return "outside the dates asked for";
        if (table.Area is not null && !Areas.Keeps(call.Area))
            return "left out by area";
        if (table.Priority is not null && !Priorities.Keeps(call.Priority))
            return "left out by priority";
        if (table.Type is not null && !types.Keeps(types.Of(row[table.Type.Index])))
            return "left out by type";
        return null;
    }

    private static BadInputException TooManyCalls(Layout layout) =>
        new(
            layout.Table.Name,
            $"There are more than {CallStore.MostRows:N0} calls. Choose fewer with --from and --to, or --area."
        );

    /// <summary>What to read from each row of one table, looked up once. A null column is not read.</summary>
    private sealed record LogTable(
        Layout Layout,
        DateOrder Order,
        Moment Call,
        ServiceColumns Service,
        Column? Area,
        Column? Priority,
        Column? Type,
        Column? Id,
        Column? Unit,
        Column? Count
    );
}
