using System.Text.Json;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Studies;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

internal sealed record ExportedFile(byte[] Bytes, string MediaType)
{
    public static ExportedFile Of(string format, byte[] bytes) =>
        new(
            bytes,
            format switch
            {
                "xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
                "csv" => "text/csv; charset=utf-8",
                "ics" => "text/calendar; charset=utf-8",
                "svg" => "image/svg+xml",
                "png" => "image/png",
                _ => "application/json",
            }
        );
}

/// <summary>A result in each format. A calendar starts on <paramref name="From"/> and runs for <paramref name="Days"/>.</summary>
internal sealed record Export(Plan Plan, PlanResult Result, DateTimeOffset Now, DateOnly From, int Days = 28)
{
    public static string[] StudyFormats { get; } = ["xlsx", "csv", "svg", "png"];

    public static string[] Formats { get; } = [.. StudyFormats, "ics", "json"];

    public IReadOnlyList<(string Name, string Text)> Approval { get; init; } =
    [("Status", "Not approved. This workbook was made from a plan file, outside the service.")];

    public static string FormatOf(string name, string[] formats) =>
        Path.GetExtension(name).TrimStart('.').ToLowerInvariant() is var format && formats.Contains(format)
            ? format
            : throw new BadInputException(
                Spelling.Quote(name),
                $"End the name with {Words.List(formats.Select(each => "." + each), last: "or")}."
            );

    public static async Task<ExportedFile> OfAsync(Study study, string question, string name) =>
        FormatOf(name, StudyFormats) is var format && format is "svg" or "png"
            ? ExportedFile.Of(format, PlanCharts.Draw(study, question).ToBytes(format == "png"))
            : ExportedFile.Of(
                format,
                format == "csv"
                    ? PlanSheets.Workbook(study, question)[0].ToCsv()
                    : await Sheet.WorkbookAsync(PlanSheets.Workbook(study, question))
            );

    /// <summary>The name's ending picks the format. A word in it picks the table or chart; with none, it is the tours.</summary>
    public async Task<ExportedFile> AsAsync(string name)
    {
        var (format, words) = (FormatOf(name, Formats), Cells.WordsOf(Path.GetFileNameWithoutExtension(name)));
        return ExportedFile.Of(
            format,
            format switch
            {
                "xlsx" => await Sheet.WorkbookAsync(PlanSheets.Workbook(Plan, Result, Approval)),
                "csv" => (
                    words.Contains("hourly") || Result.Tours is null ? PlanSheets.Hourly(Plan, Result)
                    : words.Contains("meals") ? PlanSheets.Meals(Plan, Result)
                    : PlanSheets.Tours(Plan, Result)
                ).ToCsv(),
                "ics" => Days is >= 1 and <= 400 && From.Year is > 1970 and < 2200
                    ? TourCalendar.Write(Plan, Result, From, Days, Now)
                    : throw new BadInputException(
                        "days",
                        "A calendar covers 1 to 400 days, between the years 1971 and 2199."
                    ),
                "json" => JsonSerializer.SerializeToUtf8Bytes(Result, PlanJson.Indented),
                _ => PlanCharts
                    .Draw(words.LastOrDefault(PlanCharts.Names.Contains) ?? "tours", Plan, Result)
                    .ToBytes(format == "png"),
            }
        );
    }
}
