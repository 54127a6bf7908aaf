using System.Text.RegularExpressions;

namespace PatrolPlanning.Files.Reading;

/// <summary>Tells from the start of a text table what parts its cells.</summary>
internal static partial class Separators
{
    /// <summary>Columns that are lined up with runs of two or more spaces.</summary>
    public const char Aligned = ' ';

    // The earlier wins a tie. A comma is last, as it may be a decimal comma.
    private const string Candidates = "\t;|,";
    private const int LinesSampled = 200;
    private const int MostHeaderLines = 5;

    /// <summary>The one that cuts the most lines into the same number of cells.</summary>
    public static char Of(string start)
    {
        // Excel reads a first line such as "sep=;".
        if (start is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named, ..] && Candidates.Contains(named))
            return named;

        var unquoted = QuotedCell().Replace(start, "x");
        string[] lines = [.. unquoted.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(LinesSampled)];
        var best = Candidates.MaxBy(candidate => LinesAgreeing(lines, candidate));

        // With a separator that the file lacks, each line is one cell.
        if (best == ',' && IsOneColumnWithCommas(lines))
            return '\t';
        return LinesAgreeing(lines, best) * 2 < LinesAgreeing(lines, Aligned) ? Aligned : best;
    }

    private static int LinesAgreeing(string[] lines, char separator) =>
        lines
            .Select(line => separator == Aligned ? Gaps().Count(line.Trim()) : line.AsSpan().Count(separator))
            .Where(cuts => cuts > 0)
            .CountBy(cuts => cuts)
            .Select(same => same.Value)
            .DefaultIfEmpty()
            .Max();

    /// <summary>Commas in every row but the first belong to the values of a single column.</summary>
    private static bool IsOneColumnWithCommas(string[] lines)
    {
        static bool NamesTwoColumns(string line) => line.Contains(',') && !line.Any(char.IsAsciiDigit);

        return lines.Length > 0
            && !lines[0].Contains(',')
            && lines.All(line => line.AsSpan().Count(',') <= 1)
            && !lines.Take(MostHeaderLines).Any(NamesTwoColumns);
    }

    [GeneratedRegex("(?<=^|[,;\t|\r\n] ?)\"[^\"]*(\"\"[^\"]*)*\"")]
    private static partial Regex QuotedCell();

    [GeneratedRegex("  +")]
    private static partial Regex Gaps();
}
