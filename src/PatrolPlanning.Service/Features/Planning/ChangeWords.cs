using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning;

/// <summary>A changed field and its values, in plain words.</summary>
internal static class ChangeWords
{
    private const int MostNumbersListed = 12;

    private static readonly string[] UnspokenSteps = ["requirements", "constraints", "demand"];

    private static readonly Dictionary<string, string> OwnNames = new()
    {
        ["maxDelayProbability"] = "callers who may wait",
        ["worstDelayProbability"] = "callers who wait in the worst slot",
        ["optimal"] = "proved best",
    };

    public static string Tell(Change change) =>
        $"{NameOf(change.Field)}: from {Show(change.Field, change.From)} to {Show(change.Field, change.To)}";

    /// <summary>"constraints.tours[0].meal.tourHours" is "Tours 1, meal, tour hours".</summary>
    public static string NameOf(string field)
    {
        var steps = field.Split('.');
        var spoken = steps.Where(step => !UnspokenSteps.Contains(step)).Select(NameOfStep);
        var name = OwnNames.GetValueOrDefault(steps[^1]) ?? string.Join(", ", spoken);
        return name.Length == 0 ? field : PageWords.Sentence(name);
    }

    public static string Show(string field, JsonElement? value)
    {
        if (
            value is { ValueKind: JsonValueKind.Number } share
            && field.EndsWith("Probability", StringComparison.Ordinal)
        )
            return Words.Percent(share.GetDouble(), "0.##");

        if (value is { ValueKind: JsonValueKind.String } && field is "requirements.basis" or "objective")
            return string.Join(' ', Cells.WordsOf($"{value}"));

        return value is null && field.EndsWith("tourHours", StringComparison.Ordinal) ? "any" : Show(value);
    }

    public static string Show(JsonElement? value) =>
        value switch
        {
            null or { ValueKind: JsonValueKind.Null } => "none",
            { ValueKind: JsonValueKind.Number } number => Words.Number(number.GetDouble()),
            { ValueKind: JsonValueKind.Array } list => ShowList(list),
            { ValueKind: JsonValueKind.Object } parts => ShowParts(parts),
            { ValueKind: JsonValueKind.True } => "yes",
            { ValueKind: JsonValueKind.False } => "no",
            { } text => text.ToString(),
        };

    private static string NameOfStep(string step)
    {
        // A step with a time in it is a tour's or a slot's own label.
        if (step.Contains(':'))
            return step;

        var words = string.Join(' ', Cells.WordsOf(step));
        var index = Cells.Number(step.Split('[', ']').ElementAtOrDefault(1));
        return index is null ? words : $"{words} {index + 1}";
    }

    private static string ShowList(JsonElement list)
    {
        var items = list.EnumerateArray().ToList();
        if (items.Count <= MostNumbersListed || items[0].ValueKind != JsonValueKind.Number)
            return string.Join(", ", items.Select(item => Show(item)));

        return $"{items.Count} values averaging {Words.Number(items.Average(item => item.GetDouble()), "0.###")}";
    }

    private static string ShowParts(JsonElement parts) =>
        $"({string.Join(", ", parts.EnumerateObject().Select(part => $"{part.Name} {Show(part.Value)}"))})";
}
