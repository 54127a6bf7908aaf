using System.Globalization;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>Which column of one table holds what, judged by general rules from the names and the first rows.</summary>
internal sealed class Layout
{
    private readonly Dictionary<Field, Column?> stated = [];
    private readonly Dictionary<Field, Column?> plain = [];
    private readonly List<Column> columns;
    private readonly DemandOptions options;

    public Layout(Table table, List<TableRow> sample, DemandOptions options)
    {
        (Table, this.options) = (table, options);
        var header = HeaderOf(sample);
        var rows = sample.Where(row => row.Line > header?.Line || header is null).ToList();
        (HeaderLine, IsEmpty) = (header?.Line ?? 0, rows.Count == 0);
        string[] names =
        [
            .. Enumerable
                .Range(0, sample.Select(row => row.Cells.Length).DefaultIfEmpty().Max())
                .Select(i => header?[i] is { Length: > 0 } name ? Spelling.Quote(name)[1..^1] : $"column {i + 1}"),
        ];
        var chosen = Enum.GetValues<Field>()
            .Where(field => options.Column(field) is not null)
            .ToDictionary(field => field, field => Find(names, field));
        columns =
        [
            .. names.Select(
                (name, i) => new Column(i, name, rows, chosen.Any(pair => pair.Key <= Field.Clear && pair.Value == i))
            ),
        ];
        foreach (var (field, index) in chosen)
            stated[field] = columns.ElementAtOrDefault(index);

        (Dispatch, Arrival, Clear) = (Step(Field.Dispatch), Step(Field.Arrival), Step(Field.Clear));
        Call = TimeOfCall();
        if (
            Call is not null
            && (Dispatch ?? Arrival ?? Clear) is null
            && !stated.Keys.Any(field => field is Field.Dispatch or Field.Clear)
        )
            StepsByOrder(Call);
        foreach (var field in Enum.GetValues<Field>().Where(field => field >= Field.Duration))
            plain[field] = stated.TryGetValue(field, out var named)
                ? named
                : Ranked(field).FirstOrDefault(column => Suits(field, column));
        if (stated.GetValueOrDefault(Field.Duration) is null && Dispatch is not null && Clear is not null)
            plain[Field.Duration] = null;
    }

    public Table Table { get; }

    public long HeaderLine { get; }

    public bool IsEmpty { get; }

    /// <summary>Null if the table has no time of call.</summary>
    public Moment? Call { get; }

    public Moment? Dispatch { get; private set; }

    public Moment? Arrival { get; }

    public Moment? Clear { get; private set; }

    public List<string> Warnings { get; } = [];

    public IEnumerable<Moment> Moments => new[] { Call, Dispatch, Arrival, Clear }.OfType<Moment>();

    public IEnumerable<string> Names =>
        columns.Where(column => column.Filled > 0 || IsEmpty).Select(column => column.Name);

    public bool HasDates => columns.Exists(column => column.HasDates);

    public Column? this[Field field] => plain[field];

    public Dictionary<string, string> Chosen() =>
        new (Field Field, string? Name)[]
        {
            (Field.Time, Call?.Time.Name),
            (Field.Date, Call?.Date?.Name),
            (Field.Dispatch, Dispatch?.ToString()),
            (Field.Arrival, Arrival?.ToString()),
            (Field.Clear, Clear?.ToString()),
        }
            .Concat(plain.Select(pair => (Field: pair.Key, pair.Value?.Name)))
            .Where(pair => pair.Name is not null)
            .ToDictionary(pair => pair.Field.ToString().ToLowerInvariant(), pair => pair.Name ?? "");

    /// <summary>The row with the most names and no stamps, near the top. Titles, export details and units have fewer.</summary>
    private static TableRow? HeaderOf(List<TableRow> sample)
    {
        static bool IsValue(string cell) => Stamp.TryParse(cell, out _) || Cells.Number(cell) is not null;
        var (best, bestScore, data) = ((TableRow?)null, 0, 0);
        foreach (var row in sample.Take(60).TakeWhile(_ => data < 12))
        {
            var (values, known) = (
                row.Cells.Count(IsValue),
                row.Cells.Count(cell => cell.Length is > 0 and < 50 && Fields.IsKnown(cell))
            );
            if (values > 0)
                data++;
            else if (
                (2 * known) + row.Filled is var score
                && (score > bestScore || (score == bestScore && row.Filled == 1 && data == 0))
                && (data == 0 || known > 0 || row.Filled > 2)
            )
                (best, bestScore) = (row, score);
        }

        return best;
    }

    private int Find(string[] names, Field field)
    {
        var wanted = options.Column(field) ?? "";
        int[] matches =
        [
            .. names.Index().Where(name => Cells.Key(name.Item) == Cells.Key(wanted)).Select(name => name.Index),
        ];
        return matches is [var only] ? only
            : matches.Length == 0 && Cells.Key(wanted) == "none" ? -1
            : matches.Length == 0
            && int.TryParse(wanted, CultureInfo.InvariantCulture, out var number)
            && number >= 1
            && number <= names.Length
                ? number - 1
            : throw new BadInputException(
                "--" + DemandOptions.FlagOf(field),
                matches.Length > 1
                    ? $"Columns {Words.List(matches.Select(index => $"{index + 1}"))} of {Table.Name} all have that name. Give the number."
                    : $"{Table.Name} has no column {Spelling.Quote(wanted)}. Its columns are {Words.List(names, 40)}."
            );
    }

    private IEnumerable<Column> Ranked(Field field) =>
        columns
            .Where(column =>
                column.Filled > 0 && Fields.Rank(field, column.Name) is not null && !stated.ContainsValue(column)
            )
            .OrderBy(column => Fields.Rank(field, column.Name))
            .ThenByDescending(column => field == Field.Type ? Math.Min(50, column.Values.Distinct().Count()) : 0);

    private Moment? Step(Field field)
    {
        var time = stated.TryGetValue(field, out var named)
            ? named
            : Ranked(field)
                .FirstOrDefault(column =>
                    column.HasTimes && !Fields.IsDecoy(column.Name) && Fields.Rank(Field.Duration, column.Name) is null
                );
        return time is null
            ? null
            : new Moment(
                time,
                time.HasDates
                    ? null
                    : Ranked(field).FirstOrDefault(column => column is { HasDates: true, HasTimes: false })
            );
    }

    private Moment? TimeOfCall()
    {
        static bool IsStep(Column column) =>
            (
                Fields.Rank(Field.Dispatch, column.Name)
                ?? Fields.Rank(Field.Arrival, column.Name)
                ?? Fields.Rank(Field.Clear, column.Name)
            )
                is not null
            && Fields.Rank(Field.Time, column.Name) != 0;
        Moment? Dated(Column time) =>
            stated.GetValueOrDefault(Field.Date) is { } named ? new Moment(time, named)
            : time.HasDates ? new Moment(time, null)
            : columns
                .Where(column => column.HasDates && !Fields.IsDecoy(column.Name))
                .OrderBy(column => (column.HasTimes, IsStep(column)))
                .ThenByDescending(column => Cells.WordsOf(column.Name).Intersect(Cells.WordsOf(time.Name)).Count())
                .Select(date => new Moment(time, date))
                .FirstOrDefault();
        if (stated.TryGetValue(Field.Time, out var given))
            return given is null ? null : Dated(given);

        var fullest = columns.Where(column => column.HasTimes).Select(column => column.Filled).DefaultIfEmpty().Max();
        var candidates = columns
            .Where(column =>
                column.HasTimes
                && column.Filled * 2 > fullest
                && !IsStep(column)
                && !Fields.IsDecoy(column.Name)
                && Fields.Rank(Field.Duration, column.Name) is null
                && !stated.ContainsValue(column)
            )
            .Select(Dated)
            .OfType<Moment>()
            .ToList();
        if (candidates.Count > 0)
            return candidates
                .OrderBy(moment => Fields.Rank(Field.Time, moment.Time.Name) ?? 9)
                .ThenBy(moment => Gap(candidates[0], moment) ?? 0)
                .ThenBy(moment => moment.Date is not null)
                .First();
        if ((Dispatch ?? Arrival) is not { } step || Dated(step.Time) is not { } stand)
            return null;
        Warnings.Add($"There is no time of call, so {stand} stands in for it. Calls that waited are counted late.");
        return stand;
    }

    /// <summary>Where no name is known, as in another language, the last stamp is taken as the clear time and the first after the call as the dispatch.</summary>
    private void StepsByOrder(Moment call)
    {
        var later = columns
            .Where(column =>
                column.HasTimes
                && column != call.Time
                && !Fields.IsDecoy(column.Name)
                && Fields.Rank(Field.Time, column.Name) is null or 4
                && Fields.Rank(Field.Duration, column.Name) is null
            )
            .Select(column => new Moment(column, null))
            .Where(moment => Gap(call, moment) is >= 0 and < 4 * 3600)
            .OrderBy(moment => Gap(call, moment))
            .ToList();
        if (later is not [.., var last] || Gap(call, last) < 300)
            return;
        (Clear, Dispatch) = (last, later.Count > 1 ? later[0] : null);
        Warnings.Add(
            $"No column is named as a clear time. {last} was taken for it, being the latest; --clear-column changes that."
        );
    }

    /// <summary>The median seconds from one moment to another, by the clock alone.</summary>
    private static int? Gap(Moment from, Moment to)
    {
        var gaps = from
            .Time.Values.Zip(to.Time.Values)
            .Select(pair =>
                from.Time.TryRead(pair.First, out var start) && to.Time.TryRead(pair.Second, out var end)
                    ? ((end.Seconds - start.Seconds + 129_600) % 86_400) - 43_200
                    : (int?)null
            )
            .OfType<int>()
            .Order()
            .ToList();
        return gaps.Count == 0 ? null : gaps[gaps.Count / 2];
    }

    private bool Suits(Field field, Column column) =>
        !Moments.Any(moment => moment.Time == column || moment.Date == column)
        && field switch
        {
            Field.Duration => column.IsAmount,
            Field.Id => IdentifiesCalls(column),
            Field.Count => column.IsAmount
                && Call is { } call
                && call.Time.Values.All(value => !call.Time.TryRead(value, out var stamp) || stamp.Seconds % 900 <= 0),
            _ => !column.HasDates && !column.HasTimes,
        };

    /// <summary>Rows with one id must lie close in time. That rules out codes, and long numbers that a spreadsheet has rounded.</summary>
    private bool IdentifiesCalls(Column column)
    {
        if (
            Call is not { } call
            || column.HasTimes
            || column.Values.Any(value => value.Contains("E+", StringComparison.OrdinalIgnoreCase))
        )
            return false;
        var calls = column
            .Values.Zip(call.Time.Values)
            .Where(row => !Cells.IsMissing(row.First))
            .GroupBy(row => row.First, row => call.Time.TryRead(row.Second, out var stamp) ? stamp.Seconds : 0)
            .ToList();
        var apart = calls.Count(times => times.Max() - times.Min() is > 3 * 3600 and < 21 * 3600);
        return calls.Count * 12 >= column.Filled && apart * 5 <= calls.Count;
    }
}
