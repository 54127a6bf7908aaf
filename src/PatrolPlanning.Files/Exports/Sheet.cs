namespace PatrolPlanning.Files.Exports;

/// <summary>What stands above a workbook's table.</summary>
internal sealed record SheetHeading(string Title, ApprovalMark Approval);

/// <summary>
/// A table to export. Cells are numbers, text or null. A workbook shows a column as percentages if its title ends in
/// "probability" or "share".
/// </summary>
internal sealed record Sheet(string Name, IReadOnlyList<string> Header, IReadOnlyList<object?[]> Rows)
{
    /// <summary>A workbook keeps the first column in view, as a wide table needs.</summary>
    public bool HasRowTitles { get; init; }

    /// <summary>A workbook rules its cells and centres its numbers.</summary>
    public bool IsGrid { get; init; }

    public SheetHeading? Heading { get; init; }

    public static Task<byte[]> WorkbookAsync(IEnumerable<Sheet> sheets) => WorkbookWriter.WriteAsync(sheets);

    public byte[] ToCsv() => CsvWriter.Write(this);
}
