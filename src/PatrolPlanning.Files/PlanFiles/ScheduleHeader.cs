using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

internal enum ScheduleColumn
{
    Day,
    Start,
    End,
    Hours,
    Cars,
    Car,
    Meal,
    MealCars,
    MealMinutes,
    OnDuty,
}

/// <summary>A row read as the titles of a schedule's columns.</summary>
internal sealed class ScheduleHeader
{
    private static readonly Dictionary<ScheduleColumn, string[]> Titles = new()
    {
        [ScheduleColumn.Day] = ["day", "days", "weekday", "dayofweek"],
        [ScheduleColumn.Start] = ["start", "starts", "starttime", "tourstart", "from", "begin", "time", "hour"],
        [ScheduleColumn.End] = ["end", "ends", "endtime", "tourend", "to", "until", "finish"],
        [ScheduleColumn.Hours] = ["hours", "length", "tourhours", "tourlength", "duration"],
        [ScheduleColumn.Cars] = ["cars", "units", "count", "numberofcars"],
        [ScheduleColumn.Car] = ["car", "unit", "callsign"],
        [ScheduleColumn.Meal] = ["meal", "meals", "mealstart", "mealtime", "mealat", "break"],
        [ScheduleColumn.MealCars] = ["mealcars", "carsatmeal"],
        [ScheduleColumn.MealMinutes] = ["mealminutes", "meallength"],
        [ScheduleColumn.OnDuty] = ["onduty", "carsonduty"],
    };

    private readonly TableRow header;
    private readonly Dictionary<ScheduleColumn, int> positions;

    public ScheduleHeader(TableRow header)
    {
        this.header = header;
        var keys = Array.ConvertAll(header.Cells, Cells.Key);
        positions = Titles.ToDictionary(column => column.Key, column => Array.FindIndex(keys, column.Value.Contains));
    }

    public bool HeadsASchedule => Has(ScheduleColumn.OnDuty) || (Has(ScheduleColumn.Start) && HasTourLength);

    private bool HasTourLength => Has(ScheduleColumn.Hours) || Has(ScheduleColumn.End);

    public bool Has(ScheduleColumn column) => positions[column] >= 0;

    /// <summary>Empty if there is no such column.</summary>
    public string Cell(TableRow row, ScheduleColumn column) => row[positions[column]];

    public string Title(ScheduleColumn column) => Spelling.Plain(Cell(header, column));

    /// <summary>Whether the row is part of the schedule, and not a total, a line of units or a note.</summary>
    public bool Heads(TableRow row)
    {
        static bool HasDigit(string cell) => cell.Any(char.IsDigit);
        var isTotal = row.Cells.Any(cell => Cells.Key(cell) is "total" or "totals" or "sum");
        if (row.Line <= header.Line || isTotal)
            return false;

        // A note fills one cell, even if it has a digit where a time belongs.
        var keyColumn = Has(ScheduleColumn.Start) ? ScheduleColumn.Start : ScheduleColumn.OnDuty;
        if (HasDigit(Cell(row, keyColumn)))
            return row.Filled > 1 || header.Filled == 1;

        // Numbers with no time are a row with a fault, which must be reported and not passed over.
        return row.Cells.Count(HasDigit) > 1;
    }
}
