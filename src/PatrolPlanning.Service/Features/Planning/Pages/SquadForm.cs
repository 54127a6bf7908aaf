using System.Text.Json;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Core.Pages;

namespace PatrolPlanning.Service.Features.Planning.Pages;

/// <summary>Squads as the rows of a form and back. The schedule file's reader checks what was typed.</summary>
internal static partial class SquadForm
{
    public const string Prefix = "squads.";

    private static readonly string[] Parts = ["name", "pattern", "offset", "start", "officers"];

    public static string Field(int row, string part) => $"{Prefix}{row}.{part}";

    public static void Suggest(PageRequest page, IEnumerable<Squad> squads)
    {
        foreach (var (row, squad) in squads.Index())
        {
            object?[] cells = [squad.Name, squad.Pattern, squad.Offset, squad.Start, squad.Officers];
            foreach (var (part, cell) in Parts.Zip(cells))
                page.Suggest(Field(row, part), $"{cell}");
        }
    }

    public static Schedule Read(PageRequest page, Plan plan)
    {
        var squads = KeptRows(page).Select(row => Typed(page, row));
        return ScheduleFile.Read(JsonSerializer.SerializeToUtf8Bytes(new { squads }), plan);
    }

    /// <summary>Names a fault by its line on the form, which counts the rows that were dropped too.</summary>
    public static void RewordErrors(PageRequest page)
    {
        var rows = KeptRows(page);
        string Line(Match place) => $"Line {rows.ElementAtOrDefault(int.Parse(place.Groups[1].Value)) + 1}, ";
        if (page.Form.Files.Count == 0)
            page.RewordErrors(error => Place().Replace(error, Line).Replace(", :", ":", StringComparison.Ordinal));
    }

    private static List<int> KeptRows(PageRequest page) =>
        [
            .. RevisionForms
                .Rows(page, Prefix, blank: 0)
                .Where(row => Typed(page, row).Count > 0 && page.Whole(Field(row, "officers")) != 0),
        ];

    private static Dictionary<string, string> Typed(PageRequest page, int row) =>
        Parts
            .Where(part => page[Field(row, part)].Length > 0)
            .ToDictionary(part => part, part => page[Field(row, part)]);

    [GeneratedRegex(@"^squads\[([0-9]{1,5})\]\.?")]
    private static partial Regex Place();
}
