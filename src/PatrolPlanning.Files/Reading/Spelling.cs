using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>What a person typed: what it may have meant, and how to show it back.</summary>
internal static class Spelling
{
    private const int LongestShown = 60;
    private const int LongestCompared = 60;

    // Where one name holds the other, its edits count for less. Shorter text is held by too many to tell.
    private const double WeightWhenHeld = 0.3;
    private const int ShortestHeld = 4;
    private const int ShortestDayName = 2;

    private static readonly string[] DayNames =
    [
        "Monday",
        "Tuesday",
        "Wednesday",
        "Thursday",
        "Friday",
        "Saturday",
        "Sunday",
    ];

    /// <summary>The known name that takes the fewest edits to reach, ignoring case.</summary>
    public static string Nearest(string name, IEnumerable<string> known)
    {
        var typed = name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();
        return known.MinBy(candidate => Distance(typed, candidate.ToUpperInvariant())) ?? "";
    }

    /// <summary>An <see cref="Excerpt"/> in quotation marks.</summary>
    public static string Quote(string text, int longest = LongestShown) => $"\"{Excerpt(text, longest)}\"";

    /// <summary>A person's text made safe to show in a message: short, and with no control characters.</summary>
    public static string Excerpt(string text, int longest = LongestShown)
    {
        if (text.Length <= longest)
            return Plain(text);
        var cutsACharacter = char.IsHighSurrogate(text[longest - 1]);
        var kept = cutsACharacter ? longest - 1 : longest;
        return Plain(text[..kept]) + "…";
    }

    public static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));

    /// <summary>Reads Mon, mon, Tues, Thur., Wednesday and the like.</summary>
    public static Weekday? Day(string text)
    {
        var name = text.Trim().TrimEnd('.');
        if (name.Length < ShortestDayName)
            return null;
        var day = Array.FindIndex(DayNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return day < 0 ? null : (Weekday)day;
    }

    private static double Distance(string typed, string known)
    {
        var oneHoldsOther =
            known.Contains(typed, StringComparison.Ordinal) || typed.Contains(known, StringComparison.Ordinal);
        var weight = oneHoldsOther && typed.Length >= ShortestHeld ? WeightWhenHeld : 1;
        return Edits(typed, known) * weight;
    }

    /// <summary>Levenshtein's distance, keeping one row of its table.</summary>
    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0];
            row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var byReplacing = letter == to[j - 1] ? diagonal : diagonal + 1;
                var byAddingOrDropping = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(byReplacing, byAddingOrDropping);
            }
        }

        return row[^1];
    }
}
