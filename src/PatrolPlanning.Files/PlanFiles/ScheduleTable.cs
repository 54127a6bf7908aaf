using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Reads a schedule from CSV or a workbook: a row for each tour, each meal group or each car, or a count on duty for each slot.</summary>
internal sealed partial class ScheduleTable(string name, TableRow header)
{
    public const int MostBytes = 16 << 20;
    private const int MostRows = 50_000;
    private const int LastHeaderRow = 40;

    private static readonly Dictionary<string, string[]> Names = new()
    {
        ["day"] = ["day", "days", "weekday", "dayofweek"],
        ["start"] = ["start", "starts", "starttime", "tourstart", "from", "begin", "time", "hour"],
        ["end"] = ["end", "ends", "endtime", "tourend", "to", "until", "finish"],
        ["hours"] = ["hours", "length", "tourhours", "tourlength", "duration"],
        ["cars"] = ["cars", "units", "count", "numberofcars"],
        ["car"] = ["car", "unit", "callsign"],
        ["meal"] = ["meal", "meals", "mealstart", "mealtime", "mealat", "break"],
        ["mealCars"] = ["mealcars", "carsatmeal"],
        ["mealMinutes"] = ["mealminutes", "meallength"],
        ["onDuty"] = ["onduty", "carsonduty"],
    };

    private readonly Faults faults = new();
    private readonly Dictionary<string, int> columns = ColumnsOf(header);

    private bool IsHeader => Has("onDuty") || (Has("start") && (Has("hours") || Has("end")));

    /// <summary>Only the first table with a schedule's header is read past its first rows.</summary>
    public static Schedule Read(SourceFile file, Plan plan)
    {
        const string Advice = "the limit for a schedule. Check that it is the right file.";
        if (file.Length() > MostBytes)
            throw new BadInputException(file.Name, $"It is larger than {MostBytes >> 20} MB, {Advice}");
        var limit = new UnpackLimit(file.Name, MostBytes, Advice);
        foreach (var table in new Unpacker(file, limit).MeasuredTables())
        {
            if (SourceFile.Guarded(table.Name, () => TryRead(table, plan)) is { } schedule)
                return schedule;
        }

        throw new BadInputException(
            file.Name,
            "No schedule was found. Give JSON, or a table with the columns Start, Hours (or End), Cars and Meals, or with the column On duty."
        );
    }

    private static Schedule? TryRead(Table table, Plan plan)
    {
        using var reader = table.Open();
        var rows = reader.Take(LastHeaderRow);
        var found = rows.Select(row => new ScheduleTable(table.Name, row)).FirstOrDefault(row => row.IsHeader);
        if (found is null)
            return null;
        rows.AddRange(reader.Take(MostRows - rows.Count, MostBytes));
        if (!reader.Next())
            return found.Read(rows, plan);
        var limits = $"{MostRows:N0} rows or {MostBytes >> 20} MB of text";
        throw new BadInputException(table.Name, $"It has more than {limits}. Check that it is a schedule.");
    }

    private static Dictionary<string, int> ColumnsOf(TableRow header)
    {
        var keys = Array.ConvertAll(header.Cells, Cells.Key);
        return Names.ToDictionary(field => field.Key, field => Array.FindIndex(keys, field.Value.Contains));
    }

    private int Column(string field) => columns[field];

    private bool Has(string field) => Column(field) >= 0;

    private Schedule Read(List<TableRow> all, Plan plan)
    {
        // Totals, units and notes have no time where a row of the table has one.
        var key = Has("start") ? Column("start") : Column("onDuty");
        List<TableRow> rows =
        [
            .. all.Where(row =>
                row.Line > header.Line
                && !row.Cells.Any(cell => Cells.Key(cell) is "total" or "totals" or "sum")
                && (
                    row[key].Any(char.IsDigit)
                        ? row.Filled > 1 || header.Filled == 1
                        : row.Cells.Count(cell => cell.Any(char.IsDigit)) > 1
                )
            ),
        ];
        if (rows.Count == 0)
            throw new BadInputException(name, "The table has a header and no rows. Add the tours.");
        var byTour = Has("hours") || Has("end");
        if (byTour && !Has("cars") && !Has("car") && !Has("onDuty"))
            throw new BadInputException(
                name,
                "The table has no Cars column. Add one, or a Car column with a row for each car."
            );
        var schedule =
            byTour && !Has("onDuty")
                ? new Schedule { Tours = [.. rows.SelectMany(row => Tours(row, plan))] }
                : OnDuty(rows, plan);
        faults.ThrowIfAny();
        return ScheduleRules.Complete(plan, schedule);
    }

    private Schedule OnDuty(List<TableRow> rows, Plan plan)
    {
        int SlotOf(TableRow row, int place) =>
            Has("start")
                ? plan.Cycle.SlotAt(
                    (int)(Days(row)[0] ?? (Weekday)(place / plan.Cycle.SlotsPerDay)),
                    Time(row, "start")
                )
                : place;
        var slots = rows.Select((row, place) => (Slot: SlotOf(row, place), Cars: Count(row, "onDuty")))
            .OrderBy(row => row.Slot)
            .ToList();
        faults.Require(
            slots.Select(row => row.Slot).SequenceEqual(Enumerable.Range(0, plan.Cycle.Slots)),
            name,
            $"It needs one row for each of the plan's {plan.Cycle.Slots} slots, and has {rows.Count} with some missing or doubled."
        );
        return new Schedule { OnDuty = [.. slots.Select(row => row.Cars)] };
    }

    private List<ScheduledTour> Tours(TableRow row, Plan plan)
    {
        var (start, cars, before) = (Time(row, "start"), Has("cars") ? Count(row, "cars") : 1, faults.Count);
        var span =
            Has("end") && row[Column("end")].Length > 0
                ? (((Time(row, "end").Since(start) + 1439) % 1440) + 1) / 60.0
                : (double?)null;
        var text = row[Column("hours")];
        var hours = text.Length == 0 ? span : Cells.Number(text) ?? Cells.Time(text)?.Minutes / 60.0;
        faults.Require(
            hours is not null && (span ?? hours) == hours,
            Place(row, Has("hours") ? "hours" : "end"),
            "Give the tour's length as a number of hours that agrees with its end."
        );
        var tour = new ScheduledTour
        {
            Start = start,
            Hours = hours ?? 8,
            Cars = cars,
            Meals = Meals(row, cars),
        };
        List<ScheduledTour> tours = [.. Days(row).Select(day => tour with { Day = day })];
        if (faults.Count == before)
            tours.ForEach(each => ScheduleRules.CheckTour(plan, each, $"{name}, line {row.Line}: tour", faults));
        return tours;
    }

    /// <summary>"2 at 02:00, 1 at 03:00", or one time for all the row's cars, or a time for each.</summary>
    private ScheduledMeal[] Meals(TableRow row, int cars)
    {
        var text = row[Column("meal")];
        if (Cells.IsMissing(text) && !text.Any(char.IsDigit))
            return [];
        var (parts, minutes) = (
            Cells.Time(text) is null
                ? text.Split([',', ';', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                : [text],
            row[Column("mealMinutes")].Length > 0 ? Count(row, "mealMinutes") : (int?)null
        );
        return
        [
            .. parts.Select(part =>
            {
                var counted = CountedMeal().Match(part);
                var time = Cells.Time(counted.Success ? counted.Groups[2].Value : part);
                faults.Require(
                    time is not null,
                    Place(row, "meal"),
                    $"{Spelling.Quote(part)} is not a meal. Write a time, or a list such as 2 at 02:00, 1 at 03:00."
                );
                return new ScheduledMeal(
                    time.GetValueOrDefault(),
                    counted.Success ? (int)(Cells.Number(counted.Groups[1].Value) ?? 0)
                        : parts.Length > 1 ? 1
                        : Has("mealCars") ? Count(row, "mealCars")
                        : cars,
                    minutes
                );
            }),
        ];
    }

    private Weekday?[] Days(TableRow row)
    {
        var text = row[Column("day")];
        if (Cells.Key(text) is "" or "all" or "daily" or "everyday")
            return [null];
        var ends = text.Split('-', '–').Select(part => Spelling.Day(Cells.Key(part))).ToArray();
        if (ends is [{ } first, ..] and [.., { } last])
            return [.. Enumerable.Range((int)first, ((last - first + 7) % 7) + 1).Select(day => (Weekday?)(day % 7))];
        faults.Add(
            Place(row, "day"),
            $"{Spelling.Quote(text)} is not a day. Write Mon, a span such as Mon-Fri, or nothing for every day."
        );
        return [null];
    }

    private ClockTime Time(TableRow row, string field)
    {
        var time = Cells.Time(row[Column(field)]);
        faults.Require(
            time is not null,
            Place(row, field),
            $"{Spelling.Quote(row[Column(field)])} is not a time of day. Write HH:mm."
        );
        return time.GetValueOrDefault();
    }

    private int Count(TableRow row, string field) =>
        Cells.Number(row[Column(field)]) is var number
        && faults.Require(
            number is >= 0 and <= Limits.Cars && double.IsInteger(number.Value),
            Place(row, field),
            $"{Spelling.Quote(row[Column(field)])} is not a count. Give a whole number."
        )
            ? (int)number.GetValueOrDefault()
            : 0;

    private string Place(TableRow row, string field) =>
        $"{name}, line {row.Line}, {Spelling.Plain(header[Column(field)])}";

    [GeneratedRegex(@"^(\d{1,6})\s*(?:cars?\s*)?(?:at|@|x|×)\s*(.+?)\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex CountedMeal();
}
