using System.Globalization;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>One named option. With no <paramref name="Value"/> it is a switch.</summary>
internal sealed record Setting(string Name, string? Value, string Help);

/// <summary>Options as text, from flags, a query or a form. A value that cannot be read adds a fault under its flag's name.</summary>
internal sealed class Settings
{
    private readonly ILookup<string, string> values;

    public Settings(IReadOnlyList<Setting> known, IEnumerable<(string Name, string Value)> given)
    {
        values = given
            .Where(pair => !string.IsNullOrWhiteSpace(pair.Value))
            .Take(1000)
            .ToLookup(pair => pair.Name, pair => pair.Value.Trim());
        foreach (var named in values)
        {
            if (known.All(setting => setting.Name != named.Key))
                Faults.Add(
                    "--" + Spelling.Quote(named.Key)[1..^1],
                    known.Count == 0
                        ? "This takes no options."
                        : $"There is no such option here. Did you mean {Spelling.Nearest(named.Key, known.Select(setting => setting.Name))}?"
                );
            else
                foreach (var value in named)
                    PlanRules.CheckText(value, Limits.NameLength, "--" + named.Key, Faults);
        }
    }

    public Faults Faults { get; } = new();

    /// <summary>Each as name=value, for the record.</summary>
    public IReadOnlyList<string> Stated =>
        [
            .. values
                .OrderBy(named => named.Key, StringComparer.Ordinal)
                .SelectMany(named => named.Select(value => $"{named.Key}={value}")),
        ];

    public static IEnumerable<(string Name, string Value)> Parse(IEnumerable<string> stated) =>
        stated.Select(text => text.Split('=', 2)).Select(parts => (parts[0], parts.ElementAtOrDefault(1) ?? "true"));

    public string[] All(string name) => [.. values[name]];

    /// <summary>Every value, whether the option was repeated or its values joined by commas.</summary>
    public string[] List(string name) =>
        [.. values[name].SelectMany(value => value.Split([',', ' ', ';'], StringSplitOptions.RemoveEmptyEntries))];

    public string? Text(string name) =>
        values[name].Distinct().ToArray() is var all
        && Faults.Require(all.Length < 2, "--" + name, "It is given twice. Keep one.")
            ? all.FirstOrDefault()
            : null;

    public bool Flag(string name) => Choice(name, "false", "true") == 1;

    public double? Number(string name, double least, double most) =>
        Text(name) is { } text ? NumberOf(text, name, least, most) : null;

    public int? Whole(string name, int least, int most) =>
        Text(name) is { } text ? WholeOf(text, name, least, most) : null;

    public int WholeOf(string text, string name, int least, int most) =>
        NumberOf(text, name, least, most) is var number
        && Faults.Require(double.IsInteger(number), "--" + name, "Give a whole number.")
            ? (int)number
            : least;

    public double NumberOf(string text, string name, double least, double most) =>
        Faults.Require(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number),
            "--" + name,
            $"{Spelling.Quote(text)} is not a number. Write it with a decimal point, such as 1.5."
        ) && Faults.InRange(number, least, most, "--" + name)
            ? number
            : least;

    public int? Choice(string name, params string[] choices)
    {
        if (Text(name) is not { } text)
            return null;
        var index = Array.FindIndex(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        return Faults.Require(
            index >= 0,
            "--" + name,
            $"{Spelling.Quote(text)} is not one of {Words.List(choices, last: "or")}."
        )
            ? index
            : null;
    }
}
