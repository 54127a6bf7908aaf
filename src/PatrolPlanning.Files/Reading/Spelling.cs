using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

internal static class Spelling
{
    /// <summary>The known name that takes the fewest edits to reach, ignoring case. One that holds the other counts as near.</summary>
    public static string Nearest(string name, IEnumerable<string> known)
    {
        var typed = name[..Math.Min(name.Length, 60)].ToUpperInvariant();
        return known.MinBy(candidate =>
        {
            var upper = candidate.ToUpperInvariant();
            var holds =
                typed.Length > 3
                && (upper.Contains(typed, StringComparison.Ordinal) || typed.Contains(upper, StringComparison.Ordinal));
            return Edits(typed, upper) * (holds ? 0.3 : 1);
        }) ?? "";
    }

    /// <summary>A person's text made safe to quote in a message: short, and with no control characters.</summary>
    public static string Quote(string text, int longest = 60) =>
        $"\"{Plain(text.Length > longest ? text[..(char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest)] + "…" : text)}\"";

    public static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));

    /// <summary>Reads Mon, mon, Tues, Thur., Wednesday and the like.</summary>
    public static Weekday? Day(string text)
    {
        var name = text.Trim().TrimEnd('.');
        var day = Array.FindIndex(
            ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"],
            full => name.Length >= 2 && full.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );
        return day < 0 ? null : (Weekday)day;
    }

    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1))
                );
        }

        return row[^1];
    }
}
