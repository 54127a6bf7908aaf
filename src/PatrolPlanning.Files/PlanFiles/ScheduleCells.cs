using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>
/// Reads the cells of a schedule's table. One that cannot be read adds a fault under its line and column and gives a
/// stand-in, so that every fault is reported at once.
/// </summary>
internal sealed class ScheduleCells(string tableName, ScheduleHeader header, Faults faults)
{
    public ClockTime Time(TableRow row, int position)
    {
        var text = row[position];
        var time = Cells.Time(text);
        if (time is null)
            Fail(row, position, $"{Spelling.Quote(text)} is not a time of day. Write HH:mm.");
        return time.GetValueOrDefault();
    }

    public int Count(TableRow row, int position)
    {
        var text = row[position];
        var number = Cells.Number(text);
        if (number is >= 0 and <= Limits.Cars && double.IsInteger(number.Value))
            return (int)number.Value;
        Fail(row, position, $"{Spelling.Quote(text)} is not a count. Give a whole number.");
        return 0;
    }

    public void Fail(TableRow row, int position, string message) =>
        faults.Add($"{tableName}, line {row.Line}, {header.Title(position)}", message);
}
