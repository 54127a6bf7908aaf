using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

internal enum ScheduleColumn
{
    Day,
    Name,
    Start,
    End,
    Hours,
    Cars,
    Car,
    OnDuty,
    CycleDay,
    Squad,
    Pattern,
    Offset,
    Officers,
}

/// <summary>A row read as the titles of a schedule's columns.</summary>
internal sealed class ScheduleHeader
{
    private static readonly Dictionary<ScheduleColumn, string[]> Titles = new()
    {
        [ScheduleColumn.Day] = ["day", "days", "weekday", "dayofweek"],
        [ScheduleColumn.Name] = ["name", "tour", "tourname", "shift", "shiftname"],
        [ScheduleColumn.Start] = ["start", "starts", "starttime", "tourstart", "from", "begin", "time", "hour"],
        [ScheduleColumn.End] = ["end", "ends", "endtime", "tourend", "to", "until", "finish"],
        [ScheduleColumn.Hours] = ["hours", "length", "tourhours", "tourlength", "duration"],
        [ScheduleColumn.Cars] = ["cars", "units", "count", "numberofcars"],
        [ScheduleColumn.Car] = ["car", "unit", "callsign"],
        [ScheduleColumn.OnDuty] = ["onduty", "carsonduty"],
        [ScheduleColumn.CycleDay] = ["cycleday", "dayofcycle", "dayofthecycle"],
        [ScheduleColumn.Squad] = ["squad", "squadname", "team", "platoon", "crew"],
        [ScheduleColumn.Pattern] = ["pattern", "patternname", "rotation", "rota"],
        [ScheduleColumn.Offset] = ["offset", "offsetdays", "offsetindays"],
        [ScheduleColumn.Officers] = ["officers", "numberofofficers", "size", "squadsize", "strength", "headcount"],
    };

    private readonly TableRow header;
    private readonly Dictionary<ScheduleColumn, int> positions;

    public ScheduleHeader(TableRow header)
    {
        this.header = header;
        var keys = Array.ConvertAll(header.Cells, Cells.Key);
        positions = Titles.ToDictionary(column => column.Key, column => Array.FindIndex(keys, column.Value.Contains));
        Breaks = BreakColumns.In(keys);
    }

    public BreakColumns[] Breaks { get; }

    public bool HeadsASchedule => Has(ScheduleColumn.OnDuty) || (Has(ScheduleColumn.Start) && HasTourLength);

    public bool HeadsSquads => Has(ScheduleColumn.Offset) && Has(ScheduleColumn.Officers);

    private bool HasTourLength => Has(ScheduleColumn.Hours) || Has(ScheduleColumn.End);

    public bool Has(ScheduleColumn column) => positions[column] >= 0;

    /// <summary>Empty if there is no such column.</summary>
    public string Cell(TableRow row, ScheduleColumn column) => row[positions[column]];

    public int this[ScheduleColumn column] => positions[column];

    public string Title(int position) => Spelling.Plain(header[position]);

    public static bool SaysTotal(string cell) => Cells.Key(cell) is "total" or "totals" or "sum";

    public bool IsAbove(TableRow row) => header.Line < row.Line;

    /// <summary>Whether the row is part of the schedule, and not a total, a line of units or a note.</summary>
    public bool Heads(TableRow row)
    {
        static bool HasDigit(string cell) => cell.Any(char.IsDigit);

        // A tour may have any name, even "Total".
        var namePosition = Cells.Time(Cell(row, ScheduleColumn.Start)) is null ? -1 : this[ScheduleColumn.Name];
        var isTotal = row
            .Cells.Where((_, position) => position != namePosition)
            .Any(SaysTotal);
        if (!IsAbove(row) || isTotal)
            return false;

        // A note fills one cell, even if it has a digit where a time belongs.
        var keyColumn = Has(ScheduleColumn.Start) ? ScheduleColumn.Start : ScheduleColumn.OnDuty;
        if (HasDigit(Cell(row, keyColumn)))
            return row.Filled > 1 || header.Filled == 1;

        // Numbers with no time are a row with a fault, which must be reported and not passed over.
        return row.Cells.Count(HasDigit) > 1;
    }
}
