using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Files.Reading;

/// <summary>
/// CSV and its kin, read as Excel reads them: a quote opens a cell only at its start, so a stray inch mark in a note cannot
/// swallow the rows after it. Each row knows its true line, whatever breaks the cells hold.
/// </summary>
internal sealed partial class DelimitedRows : Rows
{
    private const char Aligned = ' ';
    private const int MostLinesInCell = 1000;
    private static readonly SearchValues<char> InQuotes = SearchValues.Create("\"\r\n");
    private readonly StreamReader reader;
    private readonly SearchValues<char> stops;
    private readonly char separator;
    private readonly char[] buffer = new char[65536];
    private int at;
    private int end;
    private long lines;

    public DelimitedRows(string name, Func<Stream> open)
        : base(name)
    {
        var head = new byte[262144];
        using (var stream = open())
            Array.Resize(ref head, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        var (encoding, mark) = TextEncodings.Detect(head, whole: head.Length < 262144);
        var start = encoding.GetString(head.AsSpan(mark));
        if (
            start.Take(2000).Count(c => char.IsControl(c) && c is not ('\t' or '\r' or '\n' or '\0')) > 40
            || start.StartsWith("%PDF", StringComparison.Ordinal)
        )
            throw new BadInputException(name, "This is not a text table or a workbook. Export it as CSV or xlsx.");
        separator = SeparatorOf(start);
        stops = SearchValues.Create([separator, '"', '\r', '\n']);
        reader = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, 65536);
    }

    public override void Dispose() => reader.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Read()
    {
        if (Peek() < 0)
            return false;
        Line = ++lines;
        for (int stop; (stop = CopyUntil(stops)) >= 0; )
        {
            if (stop == '"' && CellIsBlank)
                CopyQuoted();
            else if (stop == '"' || (stop == Aligned && Peek() != Aligned))
                Append([(char)stop]);
            else if (stop != separator)
                return EndRow(stop);
            else
                EndCell();
            while (stop == Aligned && Peek() == Aligned)
                at++;
        }

        return EndRow(-1);
    }

    /// <summary>The separator that cuts the most lines into the same number of cells. A comma loses ties, as it may be a decimal comma.</summary>
    private static char SeparatorOf(string start)
    {
        if (start is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named and (',' or ';' or '\t' or '|'), ..])
            return named;
        string[] lines =
        [
            .. Quoted().Replace(start, "x").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(200),
        ];
        int Agreeing(char candidate) =>
            lines
                .Select(line => candidate == Aligned ? Gaps().Count(line.Trim()) : line.AsSpan().Count(candidate))
                .Where(count => count > 0)
                .CountBy(count => count)
                .Select(same => same.Value)
                .DefaultIfEmpty()
                .Max();
        var best = "\t;|,".MaxBy(Agreeing);

        // Commas in every row but the first belong to the values of a single column.
        if (
            best == ','
            && lines.All(line => line.AsSpan().Count(',') <= 1)
            && !lines.Take(5).Any(line => line.Contains(',') && !line.Any(char.IsAsciiDigit))
            && lines is [var first, ..]
            && !first.Contains(',')
        )
            return '\t';
        return Agreeing(best) * 2 < Agreeing(Aligned) ? Aligned : best;
    }

    private bool EndRow(int stop)
    {
        if (stop == '\r' && Peek() == '\n')
            at++;
        EndCell();
        return true;
    }

    private void CopyQuoted()
    {
        for (int stop; (stop = CopyUntil(InQuotes)) >= 0 && lines - Line < MostLinesInCell; )
        {
            if (stop == '"' && Peek() != '"')
                return;
            if (stop == '"')
                at++;
            else if (stop == '\n' || Peek() != '\n')
                lines++;
            Append([(char)stop]);
        }

        throw Fault("A quote opens here and is never closed. Close it or remove it.");
    }

    /// <summary>Copies into the cell up to the next of these characters, which it takes and returns; −1 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CopyUntil(SearchValues<char> any)
    {
        while (Peek() >= 0)
        {
            var rest = buffer.AsSpan(at, end - at);
            var found = rest.IndexOfAny(any);
            Append(found < 0 ? rest : rest[..found]);
            at = found < 0 ? end : at + found + 1;
            if (found >= 0)
                return rest[found];
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Peek()
    {
        if (at == end)
            (at, end) = (0, reader.Read(buffer));
        return at < end ? buffer[at] : -1;
    }

    [GeneratedRegex("(?<=^|[,;\t|\r\n] ?)\"[^\"]*(\"\"[^\"]*)*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("  +")]
    private static partial Regex Gaps();
}
