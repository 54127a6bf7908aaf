using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>A column of service times. Its unit is the one given, or in its name, or likely from its size.</summary>
internal sealed class DurationColumn
{
    private const double MostSeconds = 1e9;
    private readonly Column column;
    private readonly double unitSeconds;

    public DurationColumn(Column column, double? givenUnitSeconds)
    {
        this.column = column;
        if ((givenUnitSeconds ?? UnitInName(column.Name)) is { } known)
        {
            unitSeconds = known;
        }
        else if (MedianOf(column) is { } median)
        {
            var unit = LikelyUnit(median);
            unitSeconds = unit.Seconds;
            Warning =
                $"{column.Name} names no unit. From its size it was read as {unit.Name}; --duration-unit changes that.";
        }
        else
        {
            unitSeconds = SecondsPerMinute;
        }
    }

    public string Name => column.Name;

    /// <summary>Null unless the unit had to be guessed.</summary>
    public string? Warning { get; }

    /// <summary>Reads a number in the column's unit, or h:mm with or without seconds. Null if it is neither.</summary>
    public int? SecondsIn(Rows row)
    {
        var cell = row[column.Index];
        var placeValue = cell.Count(':') switch
        {
            0 => unitSeconds,
            1 when unitSeconds == 1 => SecondsPerMinute, // In a column of seconds, 12:30 is m:ss.
            _ => SecondsPerHour,
        };
        var seconds = 0.0;
        foreach (var part in cell.Split(':'))
        {
            if (Cells.Number(cell[part]) is not { } number)
                return null;
            seconds += number * placeValue;
            placeValue /= 60;
        }

        return (int)Math.Round(Math.Clamp(seconds, -1, MostSeconds));
    }

    private static double? UnitInName(string name) =>
        Cells.WordsOf(name).Select(UnitOfWord).FirstOrDefault(unit => unit is not null);

    private static double? UnitOfWord(string word) =>
        word switch
        {
            "s" or "sec" or "secs" or "seconds" => 1,
            "min" or "mins" or "minutes" => SecondsPerMinute,
            "h" or "hr" or "hrs" or "hours" => SecondsPerHour,
            _ => null,
        };

    private static double? MedianOf(Column column)
    {
        var numbers = column.Values.Select(value => Cells.Number(value)).Where(number => number > 0).Order().ToList();
        return numbers.Count > 0 ? numbers[numbers.Count / 2] : null;
    }

    /// <summary>The unit in which the middle call takes from a few minutes to a few hours.</summary>
    private static (string Name, double Seconds) LikelyUnit(double median) =>
        median switch
        {
            < 0.15 => ("days", SecondsPerDay),
            < 2.5 => ("hours", SecondsPerHour),
            <= 240 => ("minutes", SecondsPerMinute),
            _ => ("seconds", 1),
        };
}
