using System.Globalization;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>One meal or break in a table's cell: "2 at 03:00 (45 min, on call)". What it leaves out is null.</summary>
internal sealed partial record BreakText(ClockTime Start, int? Cars, int? Minutes, bool? Callable)
{
    public const string Advice = "Write a time, or a list such as 2 at 02:00, 1 at 03:00 (15 min, on call).";

    private const int LongestText = 100;

    /// <summary>The breaks in a cell. A length or "on call" after a comma belongs to the break before it.</summary>
    public static List<string> Split(string cell)
    {
        if (Cells.Time(cell) is not null)
            return [cell];

        var parts = new List<string>();
        var pieces = cell.Split(
            [',', ';', '\n'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        foreach (var piece in pieces)
        {
            if (parts is [.., { Length: <= LongestText }] && piece.Length <= LongestText && Bare(piece).Length == 0)
                parts[^1] += ", " + piece;
            else
                parts.Add(piece);
        }

        return parts;
    }

    /// <summary>Null if it is no break, or if its length and its end disagree.</summary>
    public static BreakText? Read(string text)
    {
        if (Cells.Time(text) is { } alone)
            return new BreakText(alone, Cars: null, Minutes: null, Callable: null);
        if (text.Length > LongestText)
            return null;

        var span = CountedSpan().Match(Bare(text));
        if (!span.Success || Cells.Time(span.Groups["start"].Value) is not { } start)
            return null;

        var minutes = Whole(Length().Match(text).Groups["minutes"]);
        if (span.Groups["end"].Success)
        {
            var untilEnd = Cells.Time(span.Groups["end"].Value)?.Since(start);
            if (untilEnd is null || untilEnd != (minutes ?? untilEnd))
                return null;
            minutes = untilEnd;
        }

        var call = OnCall().Match(text);
        bool? callable = call.Success ? !call.Groups["off"].Success : null;
        return new BreakText(start, Whole(span.Groups["cars"]), minutes, callable);
    }

    public override string ToString()
    {
        List<string> notes = [];
        if (Minutes is { } minutes)
            notes.Add($"{minutes} min");
        if (Callable is { } callable)
            notes.Add(callable ? "on call" : "off call");
        var when = Cars is { } cars ? $"{cars} at {Start}" : $"{Start}";
        return notes.Count == 0 ? when : $"{when} ({string.Join(", ", notes)})";
    }

    /// <summary>Without its length, its word on calls, and their punctuation.</summary>
    private static string Bare(string text)
    {
        var withoutLength = Length().Replace(text, "", count: 1);
        return OnCall().Replace(withoutLength, "", count: 1).Trim(' ', '\u00A0', ',', '(', ')', '.');
    }

    private static int? Whole(Group digits) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(
        @"(\bfor\s+)?(?<![0-9:.])(?<minutes>[0-9]{1,4})[\s-]*(minutes?|mins?|m)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Length();

    [GeneratedRegex(
        @"\b((?<off>off[ -]call|not on[ -]call|not callable)|on[ -]call|callable)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OnCall();

    [GeneratedRegex(
        @"^((?<cars>[0-9]{1,6})\s*(cars?\s*)?(at|@|x|×)\s*)?(?<start>.+?)(\s*([-–—]|to)\s*(?<end>.+))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CountedSpan();
}
