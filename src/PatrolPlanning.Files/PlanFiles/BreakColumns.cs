using System.Text.RegularExpressions;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>
/// The positions of a column of meals or breaks, such as "Break 2", and of those that tell more of it, such as
/// "Break 2 minutes". One that the table does not have is -1.
/// </summary>
internal sealed partial record BreakColumns(int Start, int End, int Cars, int Minutes, int Callable)
{
    /// <param name="keys">The header's titles, with only their letters and digits.</param>
    public static BreakColumns[] In(string[] keys)
    {
        var titles = keys.Select((key, position) => (Match: Title().Match(key), Position: position))
            .Where(title => title.Match.Success)
            .Select(title => (Stem: title.Match.Result("${kind}${number}"), title.Position))
            .DistinctBy(title => title.Stem)
            .ToList();
        return [.. titles.Select(title => Named(title.Stem, title.Position, keys, isAlone: titles.Count == 1))];
    }

    /// <summary>A column that is alone also takes the meal's titles, and a plain "On call".</summary>
    private static BreakColumns Named(string stem, int start, string[] keys, bool isAlone)
    {
        string[] stems = isAlone ? [stem, "meal"] : [stem, stem + "s"];
        string[] Titles(params string[] endings) => [.. stems.SelectMany(_ => endings, string.Concat)];
        int Find(string[] titles) => Array.FindIndex(keys, titles.Contains);

        string[] onCall = ["oncall", "callable"];
        return new BreakColumns(
            start,
            End: Find(Titles("end", "ends")),
            Cars: Find([.. Titles("cars"), .. stems.Select(each => "carsat" + each)]),
            Minutes: Find(Titles("minutes", "mins", "min", "length")),
            Callable: Find(isAlone ? [.. Titles(onCall), .. onCall] : Titles(onCall))
        );
    }

    [GeneratedRegex("^(?<kind>meal|lunch|break)s?(andbreaks)?(?<number>[1-9]?)(starts?|time|at)?$")]
    private static partial Regex Title();
}
