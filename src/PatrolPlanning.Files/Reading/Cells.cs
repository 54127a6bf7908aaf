using System.Globalization;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>What one cell of a table says.</summary>
internal static partial class Cells
{
    private const int LongestNumber = 40;
    private const int MinutesPerDay = 1440;

    /// <summary>With a decimal point or a decimal comma. Where both appear, the later is the decimal mark.</summary>
    public static double? Number(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 0 or > LongestNumber)
            return null;
        var decimalMark = cell.LastIndexOf(',') > cell.LastIndexOf('.') ? ',' : '.';
        Span<char> plain = stackalloc char[LongestNumber];
        var length = 0;
        foreach (var typed in cell)
        {
            var c = Narrow(typed);
            var groupsThousands = c != decimalMark && c is '.' or ',' or '\u00A0' or '\u202F';
            if (groupsThousands)
                continue;
            plain[length] = c == decimalMark ? '.' : c;
            length++;
        }

        if (!double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return null;

        // Adding zero turns -0 into 0.
        return double.IsFinite(number) ? number + 0.0 : null;
    }

    /// <summary>
    /// 2,644 or 2.644 as a whole number, for where decimals are ruled out. Null if it is not written so.
    /// </summary>
    public static double? Grouped(ReadOnlySpan<char> cell) =>
        Thousands().IsMatch(cell) ? Number(string.Concat(cell.ToString().Where(char.IsAsciiDigit))) : null;

    /// <summary>A clock time, a whole hour, or a spreadsheet's fraction of a day.</summary>
    public static ClockTime? Time(string cell)
    {
        // 0.25 could pass for 00:25, but it is a quarter of a day.
        var isFraction = cell.StartsWith("0.", StringComparison.Ordinal) && cell != "0.00";
        if (!isFraction && ClockTime.TryParse(string.Concat(cell.Select(Narrow)), out var time))
            return time;
        if (Number(cell) is not { } number)
            return null;
        if (number is >= 0 and <= 24 && double.IsInteger(number))
            return new ClockTime((int)number);
        return number is > 0 and < 1 ? new ClockTime(0, (int)Math.Round(number * MinutesPerDay)) : null;
    }

    /// <summary>What exports write for "nothing": NULL, n/a, **:**:** and the like.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
            return true;

        // No such word ends in 1 to 9, which spares most ids the pattern.
        return !char.IsBetween(cell[^1], '1', '9') && Nothing().IsMatch(cell);
    }

    /// <summary>A column's name as lower-case words: "CallRcvd_DT" is call, rcvd, dt.</summary>
    public static string[] WordsOf(string name) =>
        [.. Word().Matches(UnicodeNames.Composed(name)).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>A name with only its letters and digits, in lower case, for comparing.</summary>
    public static string Key(string name) =>
        string.Concat(UnicodeNames.Composed(name).Select(Narrow).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The ASCII character for a full-width one, as East Asian keyboards type them.</summary>
    private static char Narrow(char c) => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;

    [GeneratedRegex(@"^([*\-?.:/0 _]*|n/?a|#n/a|null|nil|none|nan|nat|unknown|\\n)$", RegexOptions.IgnoreCase)]
    private static partial Regex Nothing();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([., ][0-9]{3})+$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|#")]
    private static partial Regex Word();
}
