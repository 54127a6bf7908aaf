using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>Reads call rates that are already a table: by hour or by day and hour, either way round, as one long list, or as bare numbers.</summary>
internal sealed partial class RateTable(string name, List<TableRow> rows)
{
    private readonly List<string> warnings = [];

    /// <summary>Null if the rows are no such table.</summary>
    public DemandReport? Read(DemandOptions options)
    {
        var grid = rows.Select(row => row.Cells.Select((text, column) => new Cell(text, row.Line, column)).ToArray())
            .ToArray();
        Cell[][] turned =
        [
            .. Enumerable
                .Range(0, rows.Max(row => row.Cells.Length))
                .Select(column => rows.Select(row => new Cell(row[column], row.Line, column)).ToArray()),
        ];
        if ((Labelled(grid) ?? Labelled(turned) ?? Bare(grid)) is not { } cells)
            return null;

        if (
            cells.Any(cell => Grouped().IsMatch(cell.Text))
            && cells.All(cell => !cell.Text.Contains(',') || Grouped().IsMatch(cell.Text))
        )
            throw Fault(
                cells.First(cell => Grouped().IsMatch(cell.Text)),
                "could be thousands or a decimal. Write it without the comma, or with a decimal point."
            );
        double[] rates =
        [
            .. cells.Select(cell =>
                Cells.Number(cell.Text) is >= 0 and <= Limits.CallsPerHour and var rate
                    ? rate
                    : throw Fault(cell, "is not a rate. Give calls per hour, from 0 to 50,000.")
            ),
        ];
        var week = rates.Length >= 168;
        double[] whole = week ? rates : [.. Enumerable.Repeat(rates, 7).SelectMany(day => day)];
        if (options.ServiceMinutes is null)
            warnings.Add(
                "A rate table gives no service time. Give the mean minutes that a car spends on a call with --service-minutes."
            );
        return new DemandReport
        {
            Calls = (long)Math.Round(rates.Average() * (week ? 168 : 24)),
            Days = week ? 7 : 1,
            CallsPerHour = new RateShape(
                options,
                [.. whole.Select((_, slot) => week || slot < rates.Length ? 1.0 : 0)],
                week
            )
                .Rates([.. whole.Select((rate, slot) => week || slot < rates.Length ? rate : 0)])
                .Rates,
            ServiceMinutes = options.ServiceMinutes,
            Warnings = warnings,
        };
    }

    private static Weekday[] DaysOf(string text) =>
        Cells.Key(text) switch
        {
            "weekday" or "weekdays" or "monfri" => [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri],
            "weekend" or "weekends" or "satsun" => [Weekday.Sat, Weekday.Sun],
            var key => Spelling.Day(key) is { } day ? [day] : [],
        };

    /// <summary>Minutes from midnight, 1440 kept apart from 0. Of a span such as 08:00-09:00, its start.</summary>
    private static int? MinutesOf(string text) =>
        text.Split(['-', '–'], 2)[0].Trim().TrimEnd('h') is var start
        && (Cells.Number(start) is not { } number || double.IsInteger(number) || number < 1)
        && Cells.Time(start) is { } time
            ? (time.Minutes == 0 && Cells.Key(start).StartsWith("24", StringComparison.Ordinal) ? 1440 : time.Minutes)
            : null;

    private static Cell[]? Bare(Cell[][] grid) =>
        grid.Select(row =>
                row.SelectMany(cell =>
                        cell.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                            .Select(text => cell with { Text = text })
                    )
                    .ToArray()
            )
            .SkipWhile(row => row.Count(cell => Cells.Number(cell.Text) is null) * 2 > row.Length)
            .ToArray()
            is var filled
        && (filled.Length is 1 or 7 || filled.All(row => row.Length == 1))
        && filled.SelectMany(row => row).ToArray() is { Length: 24 or 48 or 96 or 168 or 336 or 672 } cells
        && cells.Count(cell => Cells.Number(cell.Text) is not null) * 10 > cells.Length * 9
            ? cells
            : null;

    /// <summary>Times of day run down one column. Days head the others, or fill another column, or are absent.</summary>
    private Cell[]? Labelled(Cell[][] grid)
    {
        static Cell At(Cell[] row, int column) => column < row.Length ? row[column] : new Cell("", row[0].Line, column);
        var width = grid.Max(row => row.Length);
        int[] TimesIn(int column) =>
            [.. grid.Select(row => MinutesOf(At(row, column).Text)).OfType<int>().Distinct().Order()];
        bool Regular(int[] times) =>
            times.Length >= 22 && times.Zip(times.Skip(1)).All(pair => (pair.Second - pair.First) % 15 == 0);
        var labels = Enumerable
            .Range(0, width)
            .Where(column => Regular(TimesIn(column)))
            .OrderByDescending(column =>
                grid.Take(8)
                    .Any(row => Cells.WordsOf(At(row, column).Text).Any(word => word is "hour" or "time" or "hr"))
            )
            .FirstOrDefault(-1);
        if (labels < 0 || width < 2)
            return null;

        var body = grid.Where(row =>
                MinutesOf(At(row, labels).Text) is not null && row.Count(cell => cell.Text.Length > 0) > 1
            )
            .ToArray();
        if (body.Length == 0)
            return null;
        var (above, times) = (grid.TakeWhile(row => row != body[0]).ToArray(), TimesIn(labels));
        var step = times.Zip(times.Skip(1), (before, after) => after - before).Min();
        var ending = times[0] > 0 && times[^1] == 1440;
        if (step is not (15 or 30 or 60))
            return null;
        if (ending)
            warnings.Add(
                $"The table counts from 1 to 24, so its first row was read as 00:00–{new ClockTime(0, step)}."
            );

        var header = above.MaxBy(row => row.Count(cell => DaysOf(cell.Text).Length > 0)) ?? [];
        var dayColumn = Enumerable
            .Range(0, width)
            .FirstOrDefault(column => body.All(row => DaysOf(At(row, column).Text).Length > 0), -1);
        var byDay =
            dayColumn < 0
                ? Enumerable.Range(0, header.Length).Where(column => DaysOf(header[column].Text).Length > 0).ToArray()
                : [];
        var (perDay, weekly) = (1440 / step, dayColumn >= 0 || byDay.Length > 1);
        int[] values = byDay.Length > 1 ? byDay : [RateColumn(above, body, [labels, dayColumn])];
        var cells = new Cell?[perDay * (weekly ? 7 : 1)];
        foreach (var (row, column) in body.SelectMany(row => values.Select(column => (row, column))))
        {
            foreach (
                var day in weekly
                    ? DaysOf(dayColumn >= 0 ? At(row, dayColumn).Text : header[column].Text)
                    : [Weekday.Mon]
            )
            {
                var slot =
                    ((int)day * perDay)
                    + (((MinutesOf(row[labels].Text) / step) - (ending ? 1 : 0)).GetValueOrDefault() % perDay);
                cells[slot] = cells[slot] is null
                    ? At(row, column)
                    : throw Fault(row[labels], "is given twice. Keep one rate for each hour.");
            }
        }

        var cycle = new Cycle(weekly ? 7 : 1, step);
        return cells.Contains(null)
            ? throw new BadInputException(
                name,
                $"The rate table has nothing for {cycle.Label(slot => cells[slot] is null)}. Add it, with 0 for no calls."
            )
            : [.. cells.OfType<Cell>()];
    }

    private int RateColumn(Cell[][] above, Cell[][] body, int[] taken)
    {
        int[] numeric =
        [
            .. Enumerable
                .Range(0, body.Max(row => row.Length))
                .Except(taken)
                .Where(column =>
                    body.Count(row => Cells.Number(row.ElementAtOrDefault(column)?.Text) is not null) * 2 > body.Length
                ),
        ];
        int[] named =
        [
            .. numeric.Where(column =>
                above.Any(row => RateName().IsMatch(row.ElementAtOrDefault(column)?.Text ?? ""))
            ),
        ];
        return numeric is [var only] ? only
            : named is [var best] ? best
            : throw new BadInputException(
                name,
                $"The table has hours, and {Words.Count(numeric.Length, "column")} of numbers beside them. Head the rates \"calls per hour\", or head each column with its day."
            );
    }

    private BadInputException Fault(Cell cell, string what) =>
        new($"{name}, line {cell.Line}, column {cell.Column + 1}", $"{Spelling.Quote(cell.Text, 20)} {what}");

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"rate|calls.*(per|/)|^calls$|λ|lambda", RegexOptions.IgnoreCase)]
    private static partial Regex RateName();

    private sealed record Cell(string Text, long Line, int Column);
}
