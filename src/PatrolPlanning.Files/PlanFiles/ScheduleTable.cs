using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Finds the schedule in a CSV file or a workbook.</summary>
internal static class ScheduleTable
{
    public const int MostBytes = MostMegabytes << 20;
    private const int MostMegabytes = 16;
    private const int MostRows = 50_000;
    private const int LastHeaderRow = 40;

    /// <summary>Only the first table with a schedule's header is read past its first rows.</summary>
    public static Schedule Read(SourceFile file, Plan plan)
    {
        const string Advice = "the limit for a schedule. Check that it is the right file.";
        if (file.Length() > MostBytes)
            throw new BadInputException(file.Name, $"It is larger than {MostMegabytes} MB, {Advice}");
        var limit = new UnpackLimit(file.Name, MostBytes, Advice);
        foreach (var table in new Unpacker(file, limit).MeasuredTables())
        {
            if (SourceFile.Guarded(table.Name, () => TryRead(table, plan)) is { } schedule)
                return schedule;
        }

        throw new BadInputException(
            file.Name,
            "No schedule was found. Give JSON, or a table with the columns Start, Hours (or End), Cars and Meals, "
                + "or with the column On duty."
        );
    }

    private static Schedule? TryRead(Table table, Plan plan)
    {
        using var reader = table.Open();
        var rows = reader.Take(LastHeaderRow);
        var header = rows.Select(row => new ScheduleHeader(row)).FirstOrDefault(row => row.HeadsASchedule);
        if (header is null)
            return null;
        rows.AddRange(reader.Take(MostRows - rows.Count, MostBytes));
        if (reader.Next())
            throw new BadInputException(
                table.Name,
                $"It has more than {MostRows:N0} rows or {MostMegabytes} MB of text. Check that it is a schedule."
            );
        return new ScheduleRows(table.Name, header, plan).Read(rows.FindAll(header.Heads));
    }
}
