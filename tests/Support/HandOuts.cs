using System.IO.Compression;
using System.Xml.Linq;
using Ical.Net.CalendarComponents;

namespace PatrolPlanning.Tests.Support;

/// <summary>Reads exported files as the programs that open them would.</summary>
internal static class HandOuts
{
    /// <summary>A line for each paragraph. A table's row is one line, with " | " between its cells.</summary>
    public static string TextOfReport(byte[] docx)
    {
        var body = Part(docx, "word/document.xml").Elements().Single();
        return string.Join('\n', body.Elements().SelectMany(LinesOf));
    }

    /// <param name="number">From 1.</param>
    public static List<string[]> RowsOfSheet(byte[] xlsx, int number)
    {
        var rows = Named(Part(xlsx, $"xl/worksheets/sheet{number}.xml"), "row");
        return [.. rows.Select(row => row.Elements().Select(cell => cell.Value).ToArray())];
    }

    public static List<CalendarEvent> EventsOf(byte[] ics) =>
        [.. Ical.Net.Calendar.Load(new MemoryStream(ics))!.Events];

    private static IEnumerable<string> LinesOf(XElement block) =>
        block.Name.LocalName == "tbl"
            ? Named(block, "tr").Select(row => string.Join(" | ", Named(row, "tc").Select(cell => cell.Value)))
            : [block.Value];

    private static IEnumerable<XElement> Named(XElement within, string name) =>
        within.Descendants().Where(element => element.Name.LocalName == name);

    private static XElement Part(byte[] package, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(package));
        return XElement.Load(zip.GetEntry(path)!.Open(), LoadOptions.PreserveWhitespace);
    }
}
