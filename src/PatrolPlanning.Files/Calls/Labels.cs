using System.IO.Enumeration;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>
/// The values of an area, priority or type column, numbered, and whether the filters keep each. Case, spaces and
/// punctuation do not tell values apart.
/// </summary>
internal sealed class Labels(Field field, DemandOptions options)
{
    private readonly Dictionary<string, ushort> bySpelling = [];
    private readonly Dictionary<string, ushort> byKey = [];
    private readonly string[] kept = Array.ConvertAll(options.Kept(field), UnicodeNames.Composed);
    private readonly string[] excluded = Array.ConvertAll(options.Excluded(field), UnicodeNames.Composed);
    private readonly List<bool> keeps = [];

    public Field Field => @field;

    public List<string> Names { get; } = [];

    public bool Filters => kept.Length + excluded.Length > 0;

    public bool Keeps(ushort label) => keeps[label];

    public ushort Of(ReadOnlySpan<char> cell)
    {
        // Looking up the span itself spares a string for each row.
        var known = bySpelling.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(cell, out var label) ? label : AddSpelling(cell.ToString());
    }

    /// <summary>A misspelt filter would otherwise pass for a true count.</summary>
    public IEnumerable<string> Unmatched()
    {
        foreach (var value in kept.Concat(excluded))
        {
            if (Names.Exists(name => Matches(value, name)))
                continue;
            var nearest = Spelling.Nearest(value, Names);
            yield return $"No call has the {Fields.Describe(field)} {Spelling.Quote(value)}. "
                + $"The nearest is {Spelling.Quote(nearest)}.";
        }
    }

    /// <summary>Numbers go by their value, so that 07 is 7 and -1 is not 1.</summary>
    private static string KeyOf(string text) =>
        Cells.Number(text) is { } number ? Words.Number(number, "R") : Cells.Key(text);

    /// <summary>A filter is a value, a pattern with *, or values joined by commas.</summary>
    private static bool Matches(string filter, string name)
    {
        var key = KeyOf(name);
        if (KeyOf(filter) == key)
            return true;
        if (filter.Contains('*'))
            return FileSystemName.MatchesSimpleExpression(filter, name);
        return filter.Contains(',') && filter.Split(',').Any(part => KeyOf(part) == key);
    }

    private ushort AddSpelling(string spelling)
    {
        if (bySpelling.Count == ushort.MaxValue)
        {
            throw new BadInputException(
                "--" + DemandOptions.FlagOf(field),
                "This column has over 65,000 different values. Name another column."
            );
        }

        var key = KeyOf(spelling);
        if (!byKey.TryGetValue(key, out var label))
        {
            label = (ushort)Names.Count;
            byKey[key] = label;
            var name = Spelling.Excerpt(UnicodeNames.Composed(spelling));
            Names.Add(name.Length == 0 ? "(blank)" : name);
            keeps.Add(PassesFilters(name));
        }

        bySpelling[spelling] = label;
        return label;
    }

    private bool PassesFilters(string name)
    {
        var wanted = kept.Length == 0 || kept.Any(filter => Matches(filter, name));
        return wanted && !excluded.Any(filter => Matches(filter, name));
    }
}
