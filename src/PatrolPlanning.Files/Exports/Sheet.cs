using System.Globalization;
using System.Text;
using PatrolPlanning.Files.Reading;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PatrolPlanning.Files.Exports;

/// <summary>A table to export. Cells are numbers, text or null. Columns whose title ends in "probability" or "share" show as percentages.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<string> Header, IReadOnlyList<object?[]> Rows)
{
    /// <summary>Text is written as text cells, which a spreadsheet never takes for a formula.</summary>
    public static async Task<byte[]> WorkbookAsync(IEnumerable<Sheet> sheets)
    {
        using var bytes = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(bytes))
        {
            StyleId Format(string format) => book.AddStyle(new Style { Format = NumberFormat.Custom(format) });
            var heading = book.AddStyle(
                new Style
                {
                    Font = { Bold = true },
                    Fill = { Color = System.Drawing.Color.FromArgb(0xDC, 0xE7, 0xF2) },
                    Alignment = { WrapText = true },
                }
            );
            var (percent, fraction, prose) = (
                Format("0.0%"),
                Format("0.00"),
                book.AddStyle(new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } })
            );
            foreach (var sheet in sheets)
            {
                var options = new WorksheetOptions { FrozenRows = 1 };
                var widths = sheet.Widths();
                foreach (var (i, width) in widths.Index())
                    options.Column(i + 1).Width = width;
                RowOptions Tall(IEnumerable<object?> cells) =>
                    new()
                    {
                        Height = Math.Min(
                            400,
                            15
                                * cells
                                    .Select(
                                        (cell, i) =>
                                            cell is string text && text.Length > widths[i] - 1
                                                ? Math.Ceiling(1.15 * text.Length / widths[i])
                                                : 1
                                    )
                                    .Max()
                        ),
                    };
                await book.StartWorksheetAsync(sheet.Name, options);
                await book.AddRowAsync(
                    sheet.Header.Select(title => new StyledCell(title, heading)).ToArray(),
                    Tall(sheet.Header)
                );
                var formats = sheet
                    .Header.Select(
                        (title, i) =>
                            title.EndsWith("probability", StringComparison.Ordinal)
                            || title.EndsWith("share", StringComparison.Ordinal)
                                ? percent
                            : sheet.Rows.Any(row => row[i] is double number && !double.IsInteger(number)) ? fraction
                            : null
                    )
                    .ToArray();
                foreach (var row in sheet.Rows)
                    await book.AddRowAsync(
                        row.Select(
                                (cell, i) =>
                                    cell is int or double
                                        ? new StyledCell(
                                            Convert.ToDouble(cell, CultureInfo.InvariantCulture),
                                            formats[i]
                                        )
                                        : new StyledCell(cell is null ? null : Spelling.Plain($"{cell}"), prose)
                            )
                            .ToArray(),
                        Tall(row)
                    );
            }

            await book.FinishAsync();
        }

        return bytes.ToArray();
    }

    /// <summary>UTF-8 with a byte-order mark, for Excel. Text that it would run as a formula gets an apostrophe first.</summary>
    public byte[] ToCsv()
    {
        static string Cell(object? value) =>
            value is string text
                ? (
                    Spelling.Plain(text) is var plain && plain.TrimStart() is ['=' or '+' or '-' or '@', ..]
                        ? "'" + plain
                        : plain
                )
                    is var safe
                && safe.AsSpan().ContainsAny(',', '"', ';')
                    ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                    : safe
                : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return
        [
            .. Encoding.UTF8.Preamble,
            .. Encoding.UTF8.GetBytes(
                string.Concat(Rows.Prepend([.. Header]).Select(row => string.Join(',', row.Select(Cell)) + "\r\n"))
            ),
        ];
    }

    /// <summary>In characters. The widest column wraps, so that a table with one long column prints on the width of a page.</summary>
    private int[] Widths()
    {
        const int Page = 76;
        int[] widths =
        [
            .. Header.Select(
                (title, i) =>
                    Math.Clamp(
                        Rows.Select(row => (row[i] as string)?.Length ?? 0)
                            .Concat(title.Split(' ').Select(word => word.Length))
                            .Max() + 2,
                        7,
                        Page
                    )
            ),
        ];
        var widest = Array.IndexOf(widths, widths.Max());
        widths[widest] = Math.Min(widths[widest], Math.Max(24, Page - (widths.Sum() - widths[widest])));
        return widths;
    }
}
