using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>Reads sets of days as people write them.</summary>
internal static partial class DayNames
{
    public const string Advice = "Write days such as Fri, Mon-Fri, Sat and Sun, weekdays, weekends or daily.";
    private const int LongestText = 200;

    /// <summary>In the order written, each once. A range may pass Sunday. Null if any part is no day.</summary>
    public static Weekday[]? Read(string text)
    {
        if (text.Length > LongestText)
            return null;

        var joined = Range().Replace(EveryDay().Replace(text, "daily"), "-");
        var parts = Between().Split(joined).Where(part => part.Length > 0).Select(Part).ToList();
        return parts.Count == 0 || parts.Contains(null) ? null : [.. parts.SelectMany(days => days ?? []).Distinct()];
    }

    private static Weekday[]? Part(string text) =>
        text.ToLowerInvariant() switch
        {
            "daily" => From(Weekday.Mon, Weekday.Sun),
            "weekday" or "weekdays" or "m-f" => From(Weekday.Mon, Weekday.Fri),
            "weekend" or "weekends" => From(Weekday.Sat, Weekday.Sun),
            var other => Array.ConvertAll(other.Split('-'), Day) switch
            {
                [{ } only] => [only],
                [{ } first, { } last] => From(first, last),
                _ => null,
            },
        };

    /// <summary>"Fridays" too.</summary>
    private static Weekday? Day(string name) =>
        Spelling.Day(name.EndsWith("days", StringComparison.Ordinal) || name == "weds" ? name[..^1] : name);

    private static Weekday[] From(Weekday first, Weekday last) =>
        [.. Enumerable.Range((int)first, ((last - first + 7) % 7) + 1).Select(day => (Weekday)(day % 7))];

    [GeneratedRegex(@"\s*([-–—]|\.\.|\b(to|through|thru)\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Range();

    [GeneratedRegex(@"\b(every ?day|all( days| week)?|any( day)?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex EveryDay();

    [GeneratedRegex(@"[\s,;/&+]|\band\b", RegexOptions.IgnoreCase)]
    private static partial Regex Between();
}
