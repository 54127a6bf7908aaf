using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Simulation;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>Call logs or a rate table in, demand out.</summary>
internal static class DemandReader
{
    private const int SampleRows = 1500;

    public static DemandReport Read(
        IReadOnlyList<SourceFile> files,
        DemandOptions options,
        Action<string>? progress = null
    )
    {
        var (log, first, table) = Open(files, options, priorities: false, progress);
        return table ?? new CallRates(log, options).Report(first);
    }

    /// <summary>The same, with the files' hashes and the options as the demand's provenance.</summary>
    public static DemandReport ReadWithSource(
        IReadOnlyList<SourceFile> files,
        DemandOptions options,
        Action<string>? progress = null
    )
    {
        var report = Read(files, options, progress);
        return report with
        {
            Source = new DemandSource(
                [.. files.Select(file => file.Hash())],
                options.Stated,
                report.Calls,
                report.Days
            ),
        };
    }

    /// <summary>The calls themselves, in order, for a replay.</summary>
    public static (RecordedCalls Calls, DemandReport Report) ReadCalls(
        IReadOnlyList<SourceFile> files,
        DemandOptions options
    )
    {
        var (log, first, table) = Open(files, options, priorities: true, null);
        if (table is not null)
            throw new BadInputException(files[0].Name, "This is a rate table. A replay needs a log of single calls.");
        var (rates, calls) = (new CallRates(log, options), new List<RecordedCall>());
        var monday = rates.Coverage.FirstHour - Coverage.HourOfWeek(rates.Coverage.FirstHour);
        log.Store.Visit(call =>
        {
            var timed = call.ServiceSeconds > 0 && call.ServiceSeconds <= options.LongestMinutes * 60;
            if (rates.Coverage.Includes(call.Time))
                calls.Add(
                    new RecordedCall(
                        (call.Time / 3600.0) - monday,
                        timed ? call.ServiceSeconds / 60f : 0,
                        call.Priority,
                        (ushort)Math.Min(call.Cars, 100),
                        timed ? (call.CarSeconds - call.ServiceSeconds) / 60f : 0
                    )
                );
        });
        calls.Sort((a, b) => (a.Hour, a.Minutes, a.Priority).CompareTo((b.Hour, b.Minutes, b.Priority)));
        return (new RecordedCalls(calls, log.Priorities.Names), rates.Report(first));
    }

    private static (CallLog Log, Layout First, DemandReport? Table) Open(
        IReadOnlyList<SourceFile> files,
        DemandOptions options,
        bool priorities,
        Action<string>? progress
    )
    {
        var log = new CallLog(options, priorities);
        var tables = SourceFile
            .TablesOf(files)
            .Select(found =>
            {
                var sample = SourceFile.Guarded(found.Table.Name, () => Sample(found.Table));
                return (found.File, Sample: sample, Layout: new Layout(found.Table, sample, options));
            })
            .Where(table => table.Sample.Count > 0)
            .ToList();
        if (files.FirstOrDefault(file => !tables.Exists(table => table.File == file)) is { } empty)
            throw new BadInputException(empty.Name, "The file is empty. Export it again.");

        var logs = tables
            .Where(table =>
                table.Layout.Call is not null
                && (tables.Count == 1 || table.Sample.Count > 5 || table.Layout.HeaderLine > 0)
            )
            .ToList();
        if (logs.Sum(table => table.Sample.Count) < 10 && files.Count == 1)
        {
            var rates = tables
                .Where(table => table.Sample.Count < SampleRows)
                .Select(table => new RateTable(table.Layout.Table.Name, table.Sample).Read(options))
                .FirstOrDefault(report => report is not null);
            if (rates is not null)
                return (log, tables[0].Layout, rates);
        }

        // A workbook may have a sheet of notes, but a file that was named must hold calls.
        if (tables.Find(table => !logs.Exists(found => found.File == table.File)).Layout is { } useless)
            throw NoCalls(useless);
        log.Warnings.AddRange(
            tables.Except(logs).Select(table => $"{table.Layout.Table.Name} was passed over: it has no time of call.")
        );
        log.Read([.. logs.Select(table => table.Layout)], progress);
        return (log, logs[0].Layout, null);
    }

    private static List<TableRow> Sample(Table table)
    {
        using var rows = table.Open();
        return rows.Take(SampleRows);
    }

    private static BadInputException NoCalls(Layout layout) =>
        new(
            layout.Table.Name,
            layout.IsEmpty
                ? "The file has a header and no calls. Export it again."
                : $"No time of call was found{(layout.HasDates ? ", only dates" : "")}. The columns are {Words.List(layout.Names, 40)}. Export the date and time of each call, or name the columns with --time-column and --date-column."
        );
}
