using System.Globalization;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>What one cell of a table says.</summary>
internal static partial class Cells
{
    /// <summary>With a decimal point or a decimal comma. Where both appear, the later one is the decimal mark.</summary>
    public static double? Number(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 0 or > 40)
            return null;
        Span<char> plain = stackalloc char[40];
        var (length, mark) = (0, cell.LastIndexOf(',') > cell.LastIndexOf('.') ? ',' : '.');
        foreach (var typed in cell)
        {
            var c = Narrow(typed);
            if (c == mark || c is not ('.' or ',' or '\u00A0' or '\u202F'))
                plain[length++] = c == mark ? '.' : c;
        }

        return
            double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number + 0.0
            : null;
    }

    /// <summary>A clock time, a whole hour, or a spreadsheet's fraction of a day.</summary>
    public static ClockTime? Time(string cell) =>
        ClockTime.TryParse(string.Concat(cell.Select(Narrow)), out var time)
        && !(cell.StartsWith("0.", StringComparison.Ordinal) && cell != "0.00")
            ? time
            : Number(cell) switch
            {
                >= 0 and <= 24 and var hour when double.IsInteger(hour) => new ClockTime((int)hour),
                > 0 and < 1 and var share => new ClockTime(0, (int)Math.Round(share * 1440)),
                _ => null,
            };

    /// <summary>What exports write for "nothing": NULL, n/a, **:**:** and the like.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.Length == 0 || (!(cell[^1] is >= '1' and <= '9') && Nothing().IsMatch(cell));

    /// <summary>A column's name as lower-case words: "CallRcvd_DT" is call, rcvd, dt.</summary>
    public static string[] WordsOf(string name) =>
        [.. Word().Matches(UnicodeNames.Composed(name)).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>A name with only its letters and digits, in lower case, for comparing.</summary>
    public static string Key(string name) =>
        string.Concat(UnicodeNames.Composed(name).Select(Narrow).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static char Narrow(char c) => c is >= '！' and <= '～' ? (char)(c - 0xFEE0) : c;

    [GeneratedRegex(@"^([*\-?.:/0 _]*|n/?a|#n/a|null|nil|none|nan|nat|unknown|\\n)$", RegexOptions.IgnoreCase)]
    private static partial Regex Nothing();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|#")]
    private static partial Regex Word();
}
