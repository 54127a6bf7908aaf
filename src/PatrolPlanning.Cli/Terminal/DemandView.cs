using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;

namespace PatrolPlanning.Cli.Terminal;

/// <summary>What was read from an export, with a heat map of its calls.</summary>
internal static class DemandView
{
    private const string Shades = "·░▒▓█";

    public static string Summary(DemandReport report) =>
        $"{Words.Count(report.Calls, "call")} over {Words.Count(report.Days, "day")}: {Words.Number(report.CallsPerHour.Average(), "#,0.0#")} an hour"
        + (report.ServiceMinutes is { } minutes ? $", {Words.Number(minutes, "0.0")} minutes each." : ".");

    public static void Show(DemandReport report)
    {
        Console.WriteLine(Screen.Bold(Summary(report)));
        if (report.ServiceBasis is { } basis)
            Screen.Paragraph($"Service time: {basis}.");
        if (report.Columns.Count > 0)
        {
            Screen.Heading("Columns chosen");
            Screen.Table(
                ["For", "Column", "To change it"],
                report.Columns.Select(column => new[] { column.Key, column.Value, $"--{column.Key}-column" })
            );
            Screen.Heading(
                $"{Words.Count(report.Rows, "row")}, from {report.Covered[0].From:yyyy-MM-dd HH:mm} to {report.Covered[^1].To:yyyy-MM-dd HH:mm}"
            );
            Screen.Table(
                ["Rows", "What became of them", "For example"],
                [
                    [$"{report.RowsUsed:N0}", "used", ""],
                    .. report.Skipped.Select(skip =>
                        new[] { $"{skip.Count:N0}", skip.Reason, string.Join("; ", skip.Examples) }
                    ),
                ]
            );
        }

        HeatMap(report);
        if (report.Areas is not { } areas)
            return;
        Screen.Heading("Areas");
        Screen.Table(
            ["Area", "Calls", "An hour", "Busiest hour", "Minutes each"],
            areas.Select(area =>
                new[]
                {
                    area.Area,
                    $"{area.Calls:N0}",
                    $"{area.CallsPerHour.Average():0.00}",
                    $"{area.CallsPerHour.Max():0.00}",
                    area.ServiceMinutes is { } minutes ? $"{minutes:0.0}" : "–",
                }
            )
        );
    }

    private static void HeatMap(DemandReport report)
    {
        var (rates, week) = (report.CallsPerHour, report.CallsPerHour.Count >= 168);
        var (cycle, highest) = (new Cycle(week ? 7 : 1, (week ? 7 : 1) * 1440 / rates.Count), rates.Max());
        Screen.Heading("Calls per hour");
        Console.WriteLine(
            "       " + string.Concat(Enumerable.Range(0, 8).Select(i => $"{3 * i:00}".PadRight(9))) + " a day"
        );
        foreach (
            var (day, hours) in rates.Chunk(60 / cycle.SlotMinutes).Select(hour => hour.Average()).Chunk(24).Index()
        )
            Console.WriteLine(
                $"  {(week ? (Weekday)day : "Day")}  {string.Concat(hours.Select(rate => new string(Shades[Math.Min(4, (int)(5 * rate / Math.Max(highest, 1e-9)))], 3)))} {hours.Sum(), 5:0.#}"
            );
        var busiest = rates.Index().MaxBy(rate => rate.Item).Index;
        Console.WriteLine(
            "       " + string.Join("  ", Shades.Select((shade, i) => $"{shade} to {highest * (i + 1) / 5:0.0#}"))
        );
        Console.WriteLine(
            $"  The busiest is {cycle.Label(busiest)}, at {highest:0.0#}{(report.Margins is { } margins ? $" ± {margins[busiest]:0.0#}" : "")}. --json gives every rate."
        );
    }
}
