using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Pages;
using PatrolPlanning.Service.Features.Planning.Pages;

namespace PatrolPlanning.Service.Features.Editing;

/// <summary>Squads as the rows of a form, and back.</summary>
internal static class SquadForm
{
    public const string Prefix = "squads.";

    public static string Field(int row, string part) => $"{Prefix}{row}.{part}";

    public static void Fill(PageRequest page, IEnumerable<Squad> squads)
    {
        foreach (var (row, squad) in squads.Index())
        {
            page.Suggest(Field(row, "name"), squad.Name ?? "");
            page.Suggest(Field(row, "officers"), squad.Officers);
            page.Suggest(Field(row, "days"), WorkDays.ValueOf(squad.Pattern, squad.Offset));
            page.Suggest(Field(row, "start"), $"{squad.Start}");
        }
    }

    /// <summary>Each with its name and start filled in. A row with 0 officers is dropped.</summary>
    public static List<Squad> Read(PageRequest page, Plan plan)
    {
        var cells = new GridCells(page, plan);
        var rows = new List<int>();
        var squads = new List<Squad>();
        foreach (var row in RevisionForms.Rows(page, Prefix, blank: 0))
        {
            if (SquadIn(cells, plan, row) is not { } squad)
                continue;

            rows.Add(row);
            squads.Add(squad);
        }

        // The engine numbers only the squads that it is given, and the form has dropped rows between them.
        string CellOf(string field) =>
            field.Split('[', ']') is [_, var index, ['.', .. var part]]
                ? Field(rows[int.Parse(index)], part)
                : Field(0, "officers");

        cells.Check(faults => SquadRules.Check(plan, squads, faults), CellOf);
        if (cells.Faults.Count == 0 && squads.Count == 0)
            cells.Faults.Add(Field(0, "officers"), "No squad has an officer. Give one its officers and its days.");

        cells.Faults.ThrowIfAny();
        return SquadRules.Complete(plan, squads);
    }

    private static Squad? SquadIn(GridCells cells, Plan plan, int row)
    {
        var name = cells[Field(row, "name")];
        var days = cells[Field(row, "days")];
        var officersCell = Field(row, "officers");
        if (cells[officersCell].Length == 0 && days.Length > 0)
            cells.Faults.Add(officersCell, "Give the squad's officers, or 0 to drop it.");

        var officers = cells.Count(officersCell);
        if (officers == 0)
            return null;

        var start = cells[Field(row, "start")].Length == 0 ? null : cells.Time(Field(row, "start"));
        if (WorkDays.Parse(plan, days) is not { } work)
        {
            cells.Faults.Add(Field(row, "days"), "Choose the days that the squad works from the list.");
            return null;
        }

        return new Squad
        {
            Name = name.Length == 0 ? null : name,
            Pattern = work.Pattern.Name,
            Offset = work.Offset,
            Start = start,
            Officers = officers ?? 0,
        };
    }
}
