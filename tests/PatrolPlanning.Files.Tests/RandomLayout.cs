using System.IO.Compression;
using System.Text;
using PatrolPlanning.Files.Exports;

namespace PatrolPlanning.Files.Tests;

/// <summary>Writes calls of 30 minutes each as some dispatch system or spreadsheet might.</summary>
internal static class RandomLayout
{
    public static async Task<byte[]> WriteAsync(DateTime[] calls, Random random)
    {
        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
        var (separator, date, time) = (
            Pick(",", ";", "\t", "|"),
            Pick(
                "yyyy-MM-dd",
                "MM/dd/yyyy",
                "dd/MM/yyyy",
                "M/d/yy",
                "dd.MM.yy",
                "d-MMM-yy",
                "MMM d, yyyy",
                "yyyy/MM/dd",
                "yyyyMMdd",
                "dddd, d MMMM yyyy"
            ),
            Pick("HH:mm", "HH:mm:ss", "h:mm tt", "hh:mm:ss tt", "HH:mm:ss.fff")
        );
        var stamp = Pick<Func<DateTime, string>>(
            at => at.ToString($"{date} {time}"),
            at => at.ToString($"{date} {time}"),
            at => at.ToString($"{time} {date}"),
            at => $"{at:s}-05:00",
            at => $"{at.ToOADate()}".Replace('.', separator == ";" ? ',' : '.'),
            at => $"{(at - DateTime.UnixEpoch).TotalSeconds}",
            at => $"{(at - DateTime.UnixEpoch).TotalMilliseconds}"
        );
        var clock = Pick(time, time, "HHmm");
        (string Name, Func<DateTime, int, string> Value)[] columns =
        [
            .. Pick<(string, Func<DateTime, int, string>)[]>(
                [(Pick("Received", "call_datetime", "CreateTime", "Time of Call"), (at, _) => stamp(at))],
                [("Call Date", (at, _) => at.ToString(date)), ("Call Time", (at, _) => at.ToString(clock))]
            ),
            .. Pick<(string, Func<DateTime, int, string>)[]>(
                [
                    (Pick("Dispatched", "disp_ts"), (at, _) => stamp(at.AddMinutes(3))),
                    (Pick("Cleared", "close_datetime"), (at, _) => stamp(at.AddMinutes(33))),
                ],
                [
                    ("Dispatch Time", (at, _) => at.AddMinutes(3).ToString(time)),
                    ("Clear Time", (at, _) => at.AddMinutes(33).ToString(time)),
                ],
                [
                    Pick<(string, Func<DateTime, int, string>)>(
                        ("Duration (minutes)", (_, _) => "30"),
                        ("duration_sec", (_, _) => "1800"),
                        ("Duration", (_, _) => "00:30:00")
                    ),
                ]
            ),
            (Pick("Incident Number", "cad_id"), (_, i) => $"{2_600_000_000L + i}"),
            ("Last updated", (at, _) => stamp(at.AddDays(2))),
            ("Notes", (_, i) => i % 7 == 0 ? "Café; 5\" pipe,\nsecond line" : "none"),
        ];
        random.Shuffle(columns);
        var shout = random.Next(3) == 0;
        List<string[]> rows =
        [
            .. calls
                .Select((at, i) => columns.Select(column => column.Value(at, i)).ToArray())
                .OrderBy(_ => shout ? random.Next() : 0),
        ];
        if (random.Next(3) == 0)
            rows.Insert(9, [""]);
        rows =
        [
            .. Pick<string[][]>(
                [],
                [
                    ["Calls for service"],
                    [""],
                ],
                [
                    ["Exported", "2026-02-01"],
                ]
            ),
            [.. columns.Select(column => shout ? column.Name.ToUpperInvariant() : column.Name)],
            .. rows,
            .. Pick<string[][]>(
                [],
                [
                    ["Total", $"{calls.Length}"],
                ]
            ),
        ];
        if (random.Next(8) == 0)
            return await Sheet.WorkbookAsync([
                new Sheet(
                    "Calls",
                    [.. columns.Select(_ => "")],
                    [.. rows.Select(row => columns.Select((_, i) => (object?)row.ElementAtOrDefault(i)).ToArray())]
                ),
            ]);

        var (quoteAll, end, encoding) = (
            random.Next(3) == 0,
            Pick("\n", "\r\n", "\r"),
            Pick(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1)
        );
        var text = string.Concat(
            rows.Select(row =>
                string.Join(
                    separator,
                    row.Select(cell =>
                        quoteAll || cell.Contains(separator) || cell.Contains('\n')
                            ? $"\"{cell.Replace("\"", "\"\"")}\""
                            : cell
                    )
                ) + end
            )
        );
        using var bytes = new MemoryStream();
        using (var zip = random.Next(6) == 0 ? new ZipArchive(bytes, ZipArchiveMode.Create) : null)
        using (
            var stream = zip?.CreateEntry("export/calls.csv").Open()
                ?? (random.Next(6) == 0 ? new GZipStream(bytes, CompressionMode.Compress) : (Stream)bytes)
        )
            stream.Write([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        return bytes.ToArray();
    }
}
