using System.Runtime.CompilerServices;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

internal enum DateOrder
{
    MonthFirst,
    DayFirst,
    YearFirst,
}

/// <summary>
/// A date, a time of day, or both, as one cell spells them. A date such as 03/04/24 keeps its three numbers as written,
/// since only its whole column can say their order.
/// </summary>
internal struct Stamp
{
    public const int NoTime = -1;
    private const int UnixEpochDay = 719_162;
    private const int UnixEpochSerial = 25_569;
    private const string Months = "janfebmaraprmayjunjulaugsepoctnovdec";

    public int First;
    public int Second;
    public int Third;
    public bool HasDate;

    /// <summary>The three numbers are year, month and day, whatever the column's order.</summary>
    public bool Ordered;

    /// <summary>It was a plain number, which may equally be an id or an amount.</summary>
    public bool Numeric;

    public int Seconds;

    /// <summary>Seconds ahead of UTC, where the cell says.</summary>
    public int? Offset;

    /// <summary>Days from 1970, or null if there is no such date in that order from 1971 to 2099.</summary>
    public readonly int? Day(DateOrder order)
    {
        var (year, month, day) =
            Ordered || order == DateOrder.YearFirst ? (First, Second, Third)
            : order == DateOrder.MonthFirst ? (Third, First, Second)
            : (Third, Second, First);
        year +=
            year < 70 ? 2000
            : year < 100 ? 1900
            : 0;
        return
            HasDate
            && year is > 1970 and < 2100
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - UnixEpochDay
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = new Stamp { Seconds = NoTime };
        if (text.Length is 0 or > 60)
            return false;
        Span<long> parts = stackalloc long[4];
        int count = 0,
            month = 0,
            half = 0,
            at = 0;
        var (timed, firstDigits) = (false, 0);
        while (at < text.Length)
        {
            var c = text[at];
            if (timed && c is '+' or '-' && stamp.TryOffset(text[at..], count + Math.Sign(month)) is > 0 and var length)
            {
                at += length;
            }
            else if (char.IsAsciiDigit(c))
            {
                var from = at;
                var number = Digits(text, ref at);
                var complete = count + Math.Sign(month) == 3 || (count == 1 && firstDigits == 8);
                if (!timed && at < text.Length && (text[at] == ':' || (complete && text[at] is '.' or 'h')))
                    timed = stamp.TryClock(text, ref at, number) || Fail(ref at);
                else if (!timed && complete && at - from <= 6)
                    timed = stamp.TryPacked(number, at - from) || Fail(ref at);
                else if (count < 3)
                    (firstDigits, parts[count++]) = (count == 0 ? at - from : firstDigits, number);
                else
                    return false;
            }
            else if (char.IsAsciiLetter(c))
            {
                var from = at;
                while (at < text.Length && char.IsAsciiLetter(text[at]))
                    at++;
                if (!stamp.TryWord(text[from..at], ref month, ref half))
                    return false;
            }
            else if (c is '-' or '/' or '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '_' or '\0' or ':' or '+')
            {
                at++;
            }
            else
            {
                return false;
            }
        }

        if (at == int.MaxValue || (half > 0 && (!timed || stamp.Seconds >= 13 * 3600)))
            return false;
        if (half > 0)
            stamp.Seconds = (stamp.Seconds % 43_200) + ((half - 1) * 43_200);
        if (!timed && month == 0 && count < 3)
            return Cells.Number(text) is { } value && stamp.TryNumber(value);
        return (count == 0 && month == 0) || stamp.TryDate(parts[..count], month);
    }

    /// <summary>0730, 730 or 073000.</summary>
    public bool TryPacked(long number, int digits)
    {
        var (hour, minute, second) =
            digits <= 2 ? (number, 0, 0)
            : digits <= 4 ? (number / 100, number % 100, 0)
            : (number / 10_000, number / 100 % 100, number % 100);
        return TrySet(hour, minute, second);
    }

    private static bool Fail(ref int at)
    {
        at = int.MaxValue;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(ReadOnlySpan<char> text, ref int at)
    {
        var number = 0L;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
            number = Math.Min((number * 10) + text[at] - '0', 100_000_000_000_000_000);
        return number;
    }

    private bool TrySet(long hour, long minute, long second)
    {
        Seconds = (int)((hour * 3600) + (minute * 60) + second);
        return hour <= 24 && minute < 60 && second <= 60 && Seconds <= 86_400;
    }

    private bool TryClock(ReadOnlySpan<char> text, ref int at, long hour)
    {
        var mark = text[at++];
        var from = at;
        var (minute, second) = (Digits(text, ref at), 0L);
        if (at == from)
            return false;
        if (at + 1 < text.Length && text[at] == mark && char.IsAsciiDigit(text[at + 1]) && ++at > 0)
            second = Digits(text, ref at);
        if (at + 1 < text.Length && text[at] is '.' or ',' or ':' && char.IsAsciiDigit(text[at + 1]) && ++at > 0)
            Digits(text, ref at);
        return TrySet(hour, minute, second);
    }

    /// <summary>The length of -05:00, +0100 or +01, or 0. After a time and before its date, a hyphen may belong to the date.</summary>
    private int TryOffset(ReadOnlySpan<char> text, int dateParts)
    {
        var at = 1;
        var number = Digits(text, ref at);
        if (at == 1 || (text[0] == '-' && dateParts is 1 or 2 && at != 5 && (at == text.Length || text[at] != ':')))
            return 0;
        var minutes = at > 3 ? (number / 100 * 60) + (number % 100) : number * 60;
        if (at < text.Length && text[at] == ':' && ++at > 0)
            minutes += Digits(text, ref at);
        if (minutes > 14 * 60)
            return 0;
        Offset = (int)minutes * (text[0] == '-' ? -60 : 60);
        return at;
    }

    private bool TryWord(ReadOnlySpan<char> word, ref int month, ref int half)
    {
        if (word is ['T'])
            return true;
        if (word.Length > 9)
            return false;
        Span<char> lower = stackalloc char[word.Length];
        word.ToLowerInvariant(lower);
        if (lower is "am" or "a" or "pm" or "p")
            half = lower[0] == 'a' ? 1 : 2;
        else if (lower is "z" or "utc" or "gmt")
            Offset = 0;
        else if (lower.Length >= 3 && Months.AsSpan().IndexOf(lower[..3]) is >= 0 and var found && found % 3 == 0)
            month = (found / 3) + 1;
        else
            return lower
                    is "m"
                        or "t"
                        or "h"
                        or "hrs"
                        or "at"
                        or "st"
                        or "nd"
                        or "rd"
                        or "th"
                        or [_, 's' or 'd' or 'e', 't']
                        or [_, _, 's' or 'd', 't']
                || Spelling.Day(word.ToString()) is not null;
        return true;
    }

    private bool TryDate(ReadOnlySpan<long> parts, int month)
    {
        if (parts is [> 19_000_000 and < 21_000_000 and var packed] && month == 0)
            parts = new[] { packed / 10_000, packed / 100 % 100, packed % 100 };
        if (parts.Length + Math.Sign(month) != 3 || parts.ContainsAnyExceptInRange(0, 9999))
            return false;
        (First, Second, Third) =
            month == 0 ? ((int)parts[0], (int)parts[1], (int)parts[2])
            : parts[0] > 31 ? ((int)parts[0], month, (int)parts[1])
            : ((int)parts[1], month, (int)parts[0]);
        (HasDate, Ordered) = (true, month > 0 || First > 31);

        // A spreadsheet gives a bare time its own day zero, and exports write 1900-01-01 for "never".
        if ((Ordered ? First : Third) is 1899 or 1900 && Seconds > 0)
            HasDate = false;
        return !HasDate
            || (Day(DateOrder.MonthFirst) ?? Day(DateOrder.DayFirst) ?? Day(DateOrder.YearFirst)) is not null;
    }

    /// <summary>A spreadsheet's serial date, seconds or milliseconds from 1970 in UTC, or digits run together from the year down.</summary>
    private bool TryNumber(double value)
    {
        Numeric = true;
        if (value is > 1.99e7 and < 2.1e7)
            return TryDate([(long)value], 0);
        if (value is > 1.99e13 and < 2.1e13)
            return TryPacked((long)value % 1_000_000, 6) && TryDate([(long)value / 1_000_000], 0);
        if (value is > 1.99e11 and < 2.1e11)
            return TryPacked((long)value % 10_000, 4) && TryDate([(long)value / 10_000], 0);
        var seconds = (long)
            Math.Round(
                value switch
                {
                    > 29_000 and < 73_000 => (value - UnixEpochSerial) * 86_400,
                    > 6e8 and < 4.1e9 => Math.Floor(value),
                    > 6e11 and < 4.1e12 => Math.Floor(value / 1000),
                    _ => -1,
                }
            );
        if (seconds < 0)
            return false;
        var date = DateOnly.FromDayNumber((int)(seconds / 86_400) + UnixEpochDay);
        (First, Second, Third, HasDate, Ordered, Seconds, Offset) = (
            date.Year,
            date.Month,
            date.Day,
            true,
            true,
            (int)(seconds % 86_400),
            value > 1e6 ? 0 : null
        );
        return true;
    }
}
