using DocumentFormat.OpenXml.Wordprocessing;

namespace PatrolPlanning.Files.Reports.Word;

/// <param name="Weight">Its width, against those of the other columns.</param>
internal sealed record WordColumn(string Title, int Weight, TextStyle Style)
{
    public static WordColumn OfText(string title, int weight) => new(title, weight, TextStyle.TableText);

    public static WordColumn OfNumbers(string title) => new(title, Weight: 1, TextStyle.TableNumber);
}

/// <summary>A table as wide as the text, whose heading repeats on each page.</summary>
internal static class WordTable
{
    /// <summary>A table up to this long is kept on one page.</summary>
    private const int MostRowsKeptTogether = 12;

    public static Table Of(IReadOnlyList<WordColumn> columns, IReadOnlyList<string[]> rows)
    {
        var weights = columns.Sum(column => column.Weight);
        var widths = columns.Select(column => $"{WordPage.TextWidth * column.Weight / weights}").ToList();
        var table = new Table();
        table.AppendChild(Properties());
        table.AppendChild(new TableGrid(widths.Select(width => new GridColumn { Width = width })));

        var heading = Row(columns, widths, [.. columns.Select(column => column.Title)], staysWithNext: true);
        heading.TableRowProperties?.AppendChild(new TableHeader());
        table.AppendChild(heading);
        foreach (var (i, cells) in rows.Index())
        {
            var staysWithNext = rows.Count <= MostRowsKeptTogether && i < rows.Count - 1;
            table.AppendChild(Row(columns, widths, cells, staysWithNext));
        }

        return table;
    }

    private static TableProperties Properties() =>
        new()
        {
            TableStyle = new() { Val = WordStyles.Table },
            TableWidth = new() { Width = $"{WordPage.TextWidth}", Type = TableWidthUnitValues.Dxa },
            TableLayout = new() { Type = TableLayoutValues.Fixed },
            TableLook = new() { Val = "0420", FirstRow = true },
        };

    private static TableRow Row(
        IReadOnlyList<WordColumn> columns,
        List<string> widths,
        string[] cells,
        bool staysWithNext
    )
    {
        var row = new TableRow { TableRowProperties = new() };
        row.TableRowProperties.AppendChild(new CantSplit());
        foreach (var (i, text) in cells.Index())
        {
            var paragraph = WordStyles.Paragraph(columns[i].Style, text);
            paragraph.ParagraphProperties?.KeepNext = staysWithNext ? new KeepNext() : null;
            var width = new TableCellWidth { Width = widths[i], Type = TableWidthUnitValues.Dxa };
            var cell = row.AppendChild(new TableCell { TableCellProperties = new() { TableCellWidth = width } });
            cell.AppendChild(paragraph);
        }

        return row;
    }
}
