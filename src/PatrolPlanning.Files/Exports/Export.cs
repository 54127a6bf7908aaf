using System.Diagnostics;
using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

internal sealed record ExportedFile(byte[] Bytes, string MediaType)
{
    public static async Task<ExportedFile> WorkbookAsync(Sheet[] sheets) =>
        new(await Sheet.WorkbookAsync(sheets), "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");

    public static ExportedFile Csv(Sheet sheet) => new(sheet.ToCsv(), "text/csv; charset=utf-8");

    public static ExportedFile Svg(Drawing drawing) => new(Encoding.UTF8.GetBytes(drawing.ToSvg()), "image/svg+xml");

    public static ExportedFile Png(Drawing drawing) => new(drawing.ToPng(), "image/png");

    public static ExportedFile Calendar(byte[] bytes) => new(bytes, "text/calendar; charset=utf-8");

    public static ExportedFile Json(PlanResult result) =>
        new(JsonSerializer.SerializeToUtf8Bytes(result, PlanJson.Indented), "application/json");
}

/// <summary>A result or a study in the format that a file's name asks for.</summary>
/// <param name="From">A calendar's first day.</param>
/// <param name="Days">The days that a calendar covers.</param>
internal sealed record Export(
    Plan Plan,
    PlanResult Result,
    DateTimeOffset Now,
    DateOnly From,
    int Days = Export.DefaultDays
)
{
    public const int DefaultDays = 28;

    public static string[] StudyFormats { get; } = ["xlsx", "csv", "svg", "png"];

    public static string[] Formats { get; } = [.. StudyFormats, "ics", "json"];

    public IReadOnlyList<(string Name, string Text)> Approval { get; init; } =
    [("Status", "Not approved. This workbook was made from a plan file, outside the service.")];

    /// <summary>The name's ending, which must be one of the formats.</summary>
    public static string FormatOf(string name, string[] formats)
    {
        var format = Path.GetExtension(name).TrimStart('.').ToLowerInvariant();
        if (formats.Contains(format))
            return format;
        var endings = Words.List(formats.Select(each => "." + each), last: "or");
        throw new BadInputException(Spelling.Quote(name), $"End the name with {endings}.");
    }

    /// <summary>Refuses the name of a chart that the plan cannot have, before any work is done for it.</summary>
    public static void Require(string name, Plan plan)
    {
        if (FormatOf(name, Formats) is "svg" or "png")
            PlanCharts.Require(ChartIn(name), plan);
    }

    public static async Task<ExportedFile> OfAsync(Study study, string question, string name) =>
        FormatOf(name, StudyFormats) switch
        {
            "xlsx" => await ExportedFile.WorkbookAsync(StudySheets.Workbook(study, question)),
            "csv" => ExportedFile.Csv(StudySheets.Table(study)),
            "svg" => ExportedFile.Svg(StudyChart.Draw(study, question)),
            "png" => ExportedFile.Png(StudyChart.Draw(study, question)),
            _ => throw new UnreachableException(),
        };

    /// <summary>The name's ending picks the format. A word in it picks the table or chart, or else the tours.</summary>
    public async Task<ExportedFile> AsAsync(string name) =>
        FormatOf(name, Formats) switch
        {
            "xlsx" => await ExportedFile.WorkbookAsync(PlanSheets.Workbook(Plan, Result, Approval)),
            "csv" => ExportedFile.Csv(TableNamedIn(name)),
            "svg" => ExportedFile.Svg(ChartNamedIn(name)),
            "png" => ExportedFile.Png(ChartNamedIn(name)),
            "ics" => ExportedFile.Calendar(TourCalendar.Write(Plan, Result, From, Days, Now)),
            "json" => ExportedFile.Json(Result),
            _ => throw new UnreachableException(),
        };

    private static string ChartIn(string name) =>
        Cells.WordsOf(Path.GetFileNameWithoutExtension(name)).LastOrDefault(PlanCharts.Names.Contains) ?? "tours";

    private Sheet TableNamedIn(string name)
    {
        var words = Cells.WordsOf(Path.GetFileNameWithoutExtension(name));
        if (words.Contains("hourly") || Result.Tours is null)
            return PlanSheets.Hourly(Plan, Result);
        var sheet = words.Contains("meals") ? PlanSheets.Meals(Plan, Result) : PlanSheets.Tours(Plan, Result);
        return PlanSheets.Warned(sheet, Result);
    }

    private Drawing ChartNamedIn(string name)
    {
        var chart = PlanCharts.Draw(ChartIn(name), Plan, Result);
        return Result.OverrideWarning(most: 1) is { } warning ? chart.WithWarning(warning) : chart;
    }
}
