using System.Globalization;
using System.Text;
using ExcelDataReader;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>One sheet of a workbook, streamed. Dates and times come out as ISO text, so they read as a CSV's would.</summary>
internal sealed class SheetRows : Rows
{
    private readonly IExcelDataReader reader;

    public SheetRows(string name, Stream workbook, int sheet)
        : base(name)
    {
        reader = Open(name, workbook);
        for (var i = 0; i < sheet; i++)
            Guarded(name, reader.NextResult);
    }

    /// <summary>The sheets that are not hidden, by number and name.</summary>
    public static List<(int Number, string Name)> Sheets(string name, Stream workbook)
    {
        using var reader = Open(name, workbook);
        var sheets = new List<(int, string)>();
        for (var number = 0; number < reader.ResultsCount; number++, Guarded(name, reader.NextResult))
        {
            if (reader.VisibleState is null or "visible")
                sheets.Add((number, reader.Name));
        }

        return sheets;
    }

    public override void Dispose() => reader.Dispose();

    protected override bool Read()
    {
        if (!Guarded(Name, reader.Read))
            return false;
        if (++Line > 1_048_576)
            throw Fault("The sheet has more rows than Excel allows. Export it as CSV.");
        for (var column = 0; column < Math.Min(reader.FieldCount, MostColumns); column++)
        {
            Append(
                reader.GetValue(column) switch
                {
                    DateTime time => Rounded(time)
                        .ToString(time.Year > 1904 ? "s" : "HH:mm:ss", CultureInfo.InvariantCulture),
                    TimeSpan span when Math.Round(span.TotalSeconds) is var seconds =>
                        $"{(long)(seconds / 3600)}:{seconds / 60 % 60 - (seconds % 60 / 60):00}:{seconds % 60:00}",
                    var value => Convert.ToString(value, CultureInfo.InvariantCulture),
                }
            );
            EndCell();
        }

        return true;
    }

    /// <summary>A spreadsheet's 08:00 may be stored as 07:59:59.9999.</summary>
    private static DateTime Rounded(DateTime time) => time.Year < 9999 ? time.AddMilliseconds(500) : time;

    private static IExcelDataReader Open(string name, Stream workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return Guarded(name, () => ExcelReaderFactory.CreateReader(workbook));
    }

    // A damaged workbook can fail anywhere in the library, with any kind of exception.
    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException))
        {
            throw new BadInputException(
                name,
                "The workbook is damaged or has a password. Open it and save it again as plain xlsx or CSV."
            );
        }
    }
}
