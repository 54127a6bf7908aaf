using System.Globalization;
using System.Text;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

internal static class CsvWriter
{
    /// <summary>With a byte-order mark, without which Excel does not take it for UTF-8.</summary>
    public static byte[] Write(Sheet sheet)
    {
        var lines = sheet.Rows.Prepend([.. sheet.Header]).Select(row => string.Join(',', row.Select(Cell)) + "\r\n");
        return [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(string.Concat(lines))];
    }

    private static string Cell(object? value) =>
        value is string text ? TextCell(text) : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static string TextCell(string text)
    {
        var cell = Spelling.Plain(text);
        var wouldRunAsFormula = cell.TrimStart() is ['=' or '+' or '-' or '@', ..];
        if (wouldRunAsFormula)
            cell = "'" + cell;

        // Where the decimal mark is a comma, Excel splits at semicolons.
        var needsQuotes = cell.AsSpan().ContainsAny(',', '"', ';');
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
