using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>One column of a call log, and what its first rows hold.</summary>
internal sealed class Column
{
    private const double MostRowsShare = 0.6;
    private const double NearlyAllRowsShare = 0.9;
    private const int HourDigits = 2;
    private const int MostPackedDigits = 6;
    private const double PackedTimeLimit = 1e6;

    private readonly string[] filled;
    private readonly Notation notation = Notation.Stamp;
    private readonly int usualWidth;

    /// <param name="givenAsStamp">Whether an option names this column as a date or a time.</param>
    public Column(int index, string name, IReadOnlyList<TableRow> sample, bool givenAsStamp)
    {
        Index = index;
        Name = name;
        Values = [.. sample.Select(row => row[index])];
        filled = [.. Values.Where(value => !Cells.IsMissing(value))];
        IsAmount = MostlyHolds(IsNumberOrDuration);

        var stamps = filled.Select(Stamp.Of).OfType<Stamp>().ToList();
        var expectsStamps = givenAsStamp || Fields.SuggestsStamp(name);
        var mayBeSerial = !Fields.SuggestsNumber(name);

        // A plain number is a stamp only where the name says so, or where it is a serial date with a time in it.
        bool IsCredible(Stamp stamp) =>
            !stamp.Numeric || expectsStamps || (mayBeSerial && stamp is { Seconds: > 0, Offset: null });

        if (stamps.Count(IsCredible) > MostRowsShare * Filled)
        {
            HasDates = stamps.Count(stamp => stamp.HasDate) * 2 > stamps.Count;
            var mostHaveTimes = stamps.Count(stamp => stamp.Seconds >= 0) * 2 > stamps.Count;
            var onlyMidnights = HasDates && stamps.All(stamp => stamp.Seconds + (stamp.Offset ?? 0) <= 0);
            HasTimes = mostHaveTimes && !onlyMidnights;
        }
        else if (expectsStamps)
        {
            // The usual width tells 0730 from 073000, whatever a total below holds.
            usualWidth = filled.Select(value => value.Length).Order().ElementAtOrDefault(Filled * 9 / 10);
            notation = NotationOfNumbers(mayBeHours: givenAsStamp || Fields.SuggestsHour(name));
            HasTimes =
                notation != Notation.Stamp
                && filled.Count(value => TryRead(value, out _)) >= NearlyAllRowsShare * Filled;
        }
    }

    private enum Notation
    {
        /// <summary>Whatever <see cref="Stamp.TryParse"/> reads.</summary>
        Stamp,

        /// <summary>0.3125 for 07:30.</summary>
        FractionOfDay,

        /// <summary>7, 0730 or 073000.</summary>
        PackedDigits,
    }

    public int Index { get; }

    public string Name { get; }

    public string[] Values { get; }

    /// <summary>How many of the values are not missing.</summary>
    public int Filled => filled.Length;

    public bool HasDates { get; }

    /// <summary>False for dates that all sit at midnight, however they are written.</summary>
    public bool HasTimes { get; }

    public bool IsAmount { get; }

    public bool TryRead(ReadOnlySpan<char> cell, out Stamp stamp)
    {
        if (notation == Notation.Stamp)
            return Stamp.TryParse(cell, out stamp);

        stamp = default;
        if (Cells.Number(cell) is not { } number || number is < 0 or >= PackedTimeLimit)
            return false;
        if (notation == Notation.PackedDigits)
            return stamp.TrySetPackedTime((long)number, usualWidth);
        stamp.Seconds = (int)Math.Round(number * SecondsPerDay);
        return number <= 1;
    }

    private static bool IsNumberOrDuration(string value) =>
        Cells.Number(value) >= 0 || (value.Contains(':') && value.All(c => char.IsAsciiDigit(c) || c is ':' or '.'));

    private bool MostlyHolds(Func<string, bool> test) => filled.Count(test) > MostRowsShare * Filled;

    /// <summary>How the column writes times of day as plain numbers, if it does.</summary>
    private Notation NotationOfNumbers(bool mayBeHours)
    {
        if (MostlyHolds(value => Cells.Number(value) is > 0 and < 1))
            return Notation.FractionOfDay;
        if (usualWidth > MostPackedDigits || !MostlyHolds(value => value.All(char.IsAsciiDigit)))
            return Notation.Stamp;

        var mostHaveMinutes = filled.Count(value => value.Length > HourDigits) * 2 > Filled;
        var isPacked = usualWidth > HourDigits ? mostHaveMinutes : mayBeHours;
        return isPacked ? Notation.PackedDigits : Notation.Stamp;
    }
}
