using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>One column of a call log, and what its first rows hold.</summary>
internal sealed class Column
{
    private readonly int packedDigits;

    public Column(int index, string name, IReadOnlyList<TableRow> sample, bool named)
    {
        (Index, Name) = (index, name);
        Values = [.. sample.Select(row => row[index])];
        string[] filled = [.. Values.Where(value => !Cells.IsMissing(value))];
        Filled = filled.Length;
        bool Most(Func<string, bool> test) => filled.Length > 0 && filled.Count(test) > 0.6 * filled.Length;
        var stamps = filled
            .Select(value => Stamp.TryParse(value, out var stamp) ? stamp : (Stamp?)null)
            .OfType<Stamp>()
            .ToList();
        var words = Cells.WordsOf(name);
        var isAmount =
            words.Any(word =>
                word is "id" or "number" or "num" or "no" or "nbr" or "#" or "key" or "zip" or "code" or "x" or "y"
            ) || Fields.Rank(Field.Duration, name) is not null;
        var clockName =
            !isAmount
            && (
                words.Any(word =>
                    word
                        is "time"
                            or "hour"
                            or "hr"
                            or "tm"
                            or "date"
                            or "datetime"
                            or "timestamp"
                            or "ts"
                            or "dt"
                            or "epoch"
                            or "when"
                            or "at"
                )
                || Fields.Rank(Field.Time, name) is 0 or 2 or 3
                || (
                    Fields.Rank(Field.Dispatch, name)
                    ?? Fields.Rank(Field.Arrival, name)
                    ?? Fields.Rank(Field.Clear, name)
                )
                    is not null
            );

        // A plain number is a stamp only where the name says so, or where it is a serial date with a time in it.
        var believed =
            stamps.Count(stamp =>
                !stamp.Numeric || clockName || named || (!isAmount && stamp is { Seconds: > 0, Offset: null })
            )
            > 0.6 * filled.Length;
        HasDates = believed && stamps.Count(stamp => stamp.HasDate) * 2 > stamps.Count;
        HasTimes =
            believed
            && stamps.Count(stamp => stamp.Seconds >= 0) * 2 > stamps.Count
            && (!HasDates || stamps.Select(stamp => stamp.Seconds + (stamp.Offset ?? 0)).Any(seconds => seconds > 0));
        IsAmount = Most(value =>
            Cells.Number(value) >= 0 || (value.Contains(':') && value.All(c => char.IsAsciiDigit(c) || c is ':' or '.'))
        );
        if (believed || !(clockName || named))
            return;

        // Times of day as plain numbers: a fraction of a day, an hour, or 0730. The usual width tells 0730 from 073000, whatever a total below holds.
        var width = filled.Select(value => value.Length).Order().ElementAtOrDefault(filled.Length * 9 / 10);
        if (Most(value => Cells.Number(value) is > 0 and < 1))
            packedDigits = -1;
        else if (
            width <= 6
            && Most(value => value.All(char.IsAsciiDigit))
            && (
                width > 2
                    ? filled.Count(value => value.Length > 2) * 2 > filled.Length
                    : named || words.Contains("hour") || words.Contains("hr")
            )
        )
            packedDigits = width;
        HasTimes = packedDigits != 0 && filled.Count(value => TryRead(value, out _)) >= 0.9 * filled.Length;
    }

    public int Index { get; }

    public string Name { get; }

    public string[] Values { get; }

    public int Filled { get; }

    public bool HasDates { get; }

    /// <summary>False for dates that all sit at midnight, however they are written.</summary>
    public bool HasTimes { get; }

    public bool IsAmount { get; }

    public bool TryRead(ReadOnlySpan<char> cell, out Stamp stamp)
    {
        if (packedDigits == 0)
            return Stamp.TryParse(cell, out stamp);
        stamp = default;
        if (Cells.Number(cell) is not (>= 0 and < 1e6 and var number))
            return false;
        if (packedDigits > 0)
            return stamp.TryPacked((long)number, packedDigits);
        stamp.Seconds = (int)Math.Round(number * 86_400);
        return number <= 1;
    }
}

/// <summary>A moment in a row: one column, or a time with its date in another.</summary>
internal sealed record Moment(Column Time, Column? Date)
{
    public bool TryRead(ReadOnlySpan<char> time, ReadOnlySpan<char> date, out Stamp stamp)
    {
        if (!Time.TryRead(time, out stamp))
            return false;

        // Spreadsheets drop the time from a stamp at exactly midnight.
        if (stamp.Seconds == Stamp.NoTime)
            stamp.Seconds = 0;
        if (Date is not null && Date.TryRead(date, out var day) && day.HasDate)
            stamp = day with { Seconds = stamp.Seconds, Offset = stamp.Offset };
        return true;
    }

    public override string ToString() => Date is null ? Time.Name : $"{Date.Name} + {Time.Name}";
}
