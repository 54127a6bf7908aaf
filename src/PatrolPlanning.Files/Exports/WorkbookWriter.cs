using System.Drawing;
using PatrolPlanning.Files.Reading;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PatrolPlanning.Files.Exports;

/// <summary>Text is written as text cells, which a spreadsheet never takes for a formula.</summary>
internal sealed class WorkbookWriter(Spreadsheet book)
{
    // Widths are in characters, and heights in points.
    private const int PageWidth = 70;
    private const int NarrowestColumn = 7;
    private const int NarrowestWrappedColumn = 24;
    private const int ColumnPadding = 2;
    private const int LineHeight = 15;
    private const int TallestRow = 400;

    /// <summary>How many times the room of other text a title takes.</summary>
    private const double TitleScale = 1.5;

    /// <summary>The title, the approval and a blank row.</summary>
    private const int HeadingRows = 3;

    /// <summary>Wrapping at spaces leaves the ends of lines empty.</summary>
    private const double WrappingWaste = 1.15;

    private readonly StyleId heading = book.AddStyle(
        new Style
        {
            Font = { Bold = true },
            Fill = { Color = Color.FromArgb(0xDC, 0xE7, 0xF2) },
            Alignment = { WrapText = true },
        }
    );
    private readonly StyleId title = book.AddStyle(
        new Style { Font = { Bold = true, Size = 15 }, Alignment = { WrapText = true } }
    );
    private readonly StyleId alert = book.AddStyle(
        new Style { Font = { Bold = true, Color = Color.FromArgb(0xB3, 0x35, 0x1F) }, Alignment = { WrapText = true } }
    );
    private readonly StyleId gridHeading = book.AddStyle(
        new Style
        {
            Font = { Bold = true },
            Fill = { Color = Color.FromArgb(0xDC, 0xE7, 0xF2) },
            Alignment = { WrapText = true, Horizontal = HorizontalAlignment.Center },
        }
    );
    private readonly StyleId gridCell = book.AddStyle(
        new Style
        {
            Alignment = { Horizontal = HorizontalAlignment.Center },
            Border =
            {
                Bottom = new EdgeBorder { BorderStyle = BorderStyle.Thin, Color = Color.LightGray },
            },
        }
    );
    private readonly StyleId percent = book.AddStyle(new Style { Format = NumberFormat.Custom("0.0%") });
    private readonly StyleId fraction = book.AddStyle(new Style { Format = NumberFormat.Custom("0.00") });
    private readonly StyleId prose = book.AddStyle(
        new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } }
    );

    public static async Task<byte[]> WriteAsync(IEnumerable<Sheet> sheets)
    {
        using var bytes = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(bytes))
        {
            var writer = new WorkbookWriter(book);
            foreach (var sheet in sheets)
                await writer.AddAsync(sheet);
            await book.FinishAsync();
        }

        return bytes.ToArray();
    }

    private async Task AddAsync(Sheet sheet)
    {
        var widths = Widths(sheet);
        var rowsAbove = sheet.Heading is null ? 0 : HeadingRows;
        var options = new WorksheetOptions
        {
            FrozenRows = rowsAbove + 1,
            FrozenColumns = sheet.HasRowTitles ? 1 : null,
        };
        foreach (var (column, width) in widths.Index())
            options.Column(column + 1).Width = width;
        await book.StartWorksheetAsync(sheet.Name, options);
        if (sheet.Heading is { } above)
            await AddAsync(above, widths);

        var titles = sheet
            .Header.Select(text => new StyledCell(Spelling.Plain(text), sheet.IsGrid ? gridHeading : heading))
            .ToArray();
        await book.AddRowAsync(titles, TallEnoughFor(sheet.Header, widths));
        var numberStyles = sheet.Header.Select((_, column) => NumberStyle(sheet, column)).ToArray();
        foreach (var row in sheet.Rows)
        {
            var cells = row.Zip(numberStyles, (value, style) => Cell(value, style, sheet.IsGrid ? gridCell : prose));
            await book.AddRowAsync(cells.ToArray(), TallEnoughFor(row, widths));
        }
    }

    /// <summary>Each line is merged across the table, so that it wraps within the width that is printed.</summary>
    private async Task AddAsync(SheetHeading above, int[] widths)
    {
        var lastColumn = SpreadsheetUtility.GetColumnName(widths.Length);
        (string Text, StyleId Style, double Scale)[] lines =
        [
            (above.Title, title, TitleScale),
            (above.Approval.Line, above.Approval.IsApproved ? prose : alert, 1),
        ];
        foreach (var (i, (text, style, scale)) in lines.Index())
        {
            var height = LineHeight * scale * Lines(text, widths.Sum() / scale);
            StyledCell[] cells = [new(Spelling.Plain(text), style)];
            await book.AddRowAsync(cells, new RowOptions { Height = Math.Min(TallestRow, height) });
            book.MergeCells($"A{i + 1}:{lastColumn}{i + 1}");
        }

        await book.AddRowAsync(Array.Empty<StyledCell>());
    }

    private static StyledCell Cell(object? value, StyleId? numberStyle, StyleId textStyle) =>
        value switch
        {
            int whole => new StyledCell((double)whole, numberStyle),
            double number => new StyledCell(number, numberStyle),
            null => new StyledCell((string?)null, textStyle),
            not null => new StyledCell(Spelling.Plain($"{value}"), textStyle),
        };

    private StyleId? NumberStyle(Sheet sheet, int column)
    {
        if (sheet.IsGrid)
            return gridCell;
        var name = sheet.Header[column];
        if (name.EndsWith("probability", StringComparison.Ordinal) || name.EndsWith("share", StringComparison.Ordinal))
            return percent;
        var hasFractions = sheet.Rows.Any(row => row[column] is double number && !double.IsInteger(number));
        return hasFractions ? fraction : null;
    }

    /// <summary>Not every spreadsheet grows a row to fit its wrapped text.</summary>
    private static RowOptions TallEnoughFor(IEnumerable<object?> cells, int[] widths)
    {
        var lines = cells.Zip(widths, (cell, width) => Lines(cell, width)).Max();
        return new RowOptions { Height = Math.Min(TallestRow, LineHeight * lines) };
    }

    private static double Lines(object? cell, double width) =>
        cell is string text && text.Length >= width ? Math.Ceiling(WrappingWaste * text.Length / width) : 1;

    /// <summary>The widest column wraps, so that a table with one long column prints on the width of a page.</summary>
    private static int[] Widths(Sheet sheet)
    {
        var widths = sheet.Header.Select((_, column) => UnwrappedWidth(sheet, column)).ToArray();
        var widest = Array.IndexOf(widths, widths.Max());
        var restOfPage = PageWidth - (widths.Sum() - widths[widest]);
        widths[widest] = Math.Min(widths[widest], Math.Max(NarrowestWrappedColumn, restOfPage));
        return widths;
    }

    private static int UnwrappedWidth(Sheet sheet, int column)
    {
        var texts = sheet.Rows.Select(row => row[column]).OfType<string>();
        var titleWords = sheet.Header[column].Split(' ');
        var longest = texts.Concat(titleWords).Max(text => text.Length);
        return Math.Clamp(longest + ColumnPadding, NarrowestColumn, PageWidth);
    }
}
