using System.IO.Enumeration;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>The values of an area, priority or type column, numbered, and whether the filters keep each. Case, spaces and punctuation do not tell values apart.</summary>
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
        if (bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var label))
            return label;
        if (bySpelling.Count == ushort.MaxValue)
            throw new BadInputException(
                "--" + DemandOptions.FlagOf(field),
                "This column has over 65,000 different values. Name another column."
            );
        var name = Spelling.Quote(UnicodeNames.Composed(cell.ToString()))[1..^1];
        if (!byKey.TryGetValue(KeyOf(cell.ToString()), out label))
        {
            byKey[KeyOf(cell.ToString())] = label = (ushort)Names.Count;
            Names.Add(name.Length == 0 ? "(blank)" : name);
            keeps.Add(
                (kept.Length == 0 || kept.Any(wanted => Matches(wanted, name)))
                    && !excluded.Any(unwanted => Matches(unwanted, name))
            );
        }

        return bySpelling[cell.ToString()] = label;
    }

    /// <summary>A misspelt filter would otherwise pass for a true count.</summary>
    public IEnumerable<string> Unmatched() =>
        kept.Concat(excluded)
            .Where(value => !Names.Exists(name => Matches(value, name)))
            .Select(value =>
                $"No call has the {Fields.Describe(field)} {Spelling.Quote(value)}. The nearest is {Spelling.Quote(Spelling.Nearest(value, Names))}."
            );

    private static string KeyOf(string text) =>
        Cells.Number(text) is { } number ? Words.Number(number, "R") : Cells.Key(text);

    private static bool Matches(string pattern, string name) =>
        KeyOf(pattern) == KeyOf(name)
        || (
            pattern.Contains('*')
                ? FileSystemName.MatchesSimpleExpression(pattern, name)
                : pattern.Contains(',') && pattern.Split(',').Any(part => KeyOf(part) == KeyOf(name))
        );
}
