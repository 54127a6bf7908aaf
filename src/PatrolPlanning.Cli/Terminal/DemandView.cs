using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>What was read from an export, so that a planner can check it before trusting the rates.</summary>
internal static class DemandView
{
    public static string Summary(DemandReport report)
    {
        var extent = $"{Words.Count(report.Calls, "call")} over {Words.Count(report.Days, "day")}";
        var rate = Words.Number(report.CallsPerHour.Average(), "#,0.0#");
        var length = report.ServiceMinutes is { } minutes ? $", {Words.Number(minutes, "0.0")} minutes each" : "";
        return $"{extent}: {rate} an hour{length}.";
    }

    public static void Show(DemandReport report)
    {
        Console.WriteLine(Screen.Bold(Summary(report)));
        if (report.ServiceBasis is { } basis)
            Screen.Paragraph($"Service time: {basis}.");

        var isCallLog = report.Columns.Count > 0;
        if (isCallLog)
        {
            ShowColumns(report);
            ShowPreview(report);
            ShowRows(report);
        }

        HeatMap.Show(report);
        ShowAreas(report);
    }

    private static void ShowColumns(DemandReport report)
    {
        Screen.Heading("Columns chosen");
        Screen.Table(
            ["For", "Column", "To change it"],
            report.Columns.Select(column => new[] { column.Key, column.Value, $"--{column.Key}-column" })
        );
    }

    private static void ShowPreview(DemandReport report)
    {
        if (report.Preview is not { } preview)
            return;
        Screen.Heading($"The first rows of {preview.Table}, as read");
        Screen.Table(RowPreview.Header, preview.Rows);
    }

    private static void ShowRows(DemandReport report)
    {
        var span = $"from {report.Covered[0].From:yyyy-MM-dd HH:mm} to {report.Covered[^1].To:yyyy-MM-dd HH:mm}";
        string[] used = [$"{report.RowsUsed:N0}", "used", ""];
        var skipped = report.Skipped.Select(skip =>
            new[] { $"{skip.Count:N0}", skip.Reason, string.Join("; ", skip.Examples) }
        );
        Screen.Heading($"{Words.Count(report.Rows, "row")}, {span}");
        Screen.Table(["Rows", "What became of them", "For example"], skipped.Prepend(used));
    }

    private static void ShowAreas(DemandReport report)
    {
        if (report.Areas is not { } areas)
            return;
        var rows = areas.Select(area =>
            new[]
            {
                area.Area,
                $"{area.Calls:N0}",
                $"{area.CallsPerHour.Average():0.00}",
                $"{area.CallsPerHour.Max():0.00}",
                area.ServiceMinutes is { } minutes ? $"{minutes:0.0}" : "–",
            }
        );
        Screen.Heading("Areas");
        Screen.Table(["Area", "Calls", "An hour", "Busiest hour", "Minutes each"], rows);
    }
}
