using System.Text.RegularExpressions;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.PlanFiles.ScheduleColumn;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>
/// Reads a schedule's rows: one for each tour, each meal group or each car, or a count on duty for each slot.
/// A cell that cannot be read adds a fault and gives a stand-in, so that every fault is reported at once.
/// </summary>
internal sealed partial class ScheduleRows(string tableName, ScheduleHeader header, Plan plan)
{
    private const int DaysInWeek = 7;
    private const double MinutesPerHour = 60;
    private const double StandInHours = 8;

    private static readonly Weekday?[] EveryDay = [null];

    private readonly Faults faults = new();

    public Schedule Read(List<TableRow> rows)
    {
        if (rows.Count == 0)
            throw new BadInputException(tableName, "The table has a header and no rows. Add the tours.");
        var schedule = header.Has(OnDuty) ? ReadOnDuty(rows) : ReadTours(rows);
        faults.ThrowIfAny();
        return ScheduleRules.Complete(plan, schedule);
    }

    private Schedule ReadOnDuty(List<TableRow> rows)
    {
        var slots = rows.Select((row, position) => (Slot: SlotOf(row, position), Cars: Count(row, OnDuty)))
            .OrderBy(row => row.Slot)
            .ToList();
        faults.Require(
            slots.Select(row => row.Slot).SequenceEqual(Enumerable.Range(0, plan.Cycle.Slots)),
            tableName,
            $"It needs one row for each of the plan's {plan.Cycle.Slots} slots, "
                + $"and has {rows.Count} with some missing or doubled."
        );
        return new Schedule { OnDuty = [.. slots.Select(row => row.Cars)] };
    }

    /// <summary>The row's position gives whichever of the day and the time is left out.</summary>
    private int SlotOf(TableRow row, int position)
    {
        if (!header.Has(Start))
            return position;
        var day = (int?)Days(row)[0] ?? position / plan.Cycle.SlotsPerDay;
        return plan.Cycle.SlotAt(day, Time(row, Start));
    }

    private Schedule ReadTours(List<TableRow> rows)
    {
        if (!header.Has(Cars) && !header.Has(Car))
            throw new BadInputException(
                tableName,
                "The table has no Cars column. Add one, or a Car column with a row for each car."
            );
        return new Schedule { Tours = [.. rows.SelectMany(ToursIn)] };
    }

    private List<ScheduledTour> ToursIn(TableRow row)
    {
        var start = Time(row, Start);
        var cars = header.Has(Cars) ? Count(row, Cars) : 1;
        var faultsBefore = faults.Count;
        var tour = new ScheduledTour
        {
            Start = start,
            Hours = TourHours(row, start),
            Cars = cars,
            Meals = Meals(row, cars),
        };
        var tours = Days(row).Select(day => tour with { Day = day }).ToList();

        // Checking stand-ins would report faults that the table does not have.
        if (faults.Count == faultsBefore)
            tours.ForEach(each => ScheduleRules.CheckTour(plan, each, $"{tableName}, line {row.Line}: tour", faults));
        return tours;
    }

    /// <summary>From the length, written 8.5 or 8:30, or from the end. If both are given they must agree.</summary>
    private double TourHours(TableRow row, ClockTime start)
    {
        var untilEnd = HoursUntilEnd(row, start);
        var text = header.Cell(row, Hours);
        var hours = text.Length == 0 ? untilEnd : Cells.Number(text) ?? Cells.Time(text)?.Minutes / MinutesPerHour;
        var disagrees = untilEnd is not null && untilEnd != hours;
        if (hours is null || disagrees)
            Fail(
                row,
                header.Has(Hours) ? Hours : End,
                "Give the tour's length as a number of hours that agrees with its end."
            );
        return hours ?? StandInHours;
    }

    /// <summary>A tour that ends when it starts takes a whole day.</summary>
    private double? HoursUntilEnd(TableRow row, ClockTime start)
    {
        if (header.Cell(row, End).Length == 0)
            return null;
        var minutes = Time(row, End).Since(start);
        return minutes == 0 ? TimeSpan.HoursPerDay : minutes / MinutesPerHour;
    }

    /// <summary>"2 at 02:00, 1 at 03:00", or one time for all the row's cars, or a time for each.</summary>
    private List<ScheduledMeal> Meals(TableRow row, int carsOnTour)
    {
        var text = header.Cell(row, Meal);
        if (Cells.IsMissing(text) && !text.Any(char.IsDigit))
            return [];
        var parts = Cells.Time(text) is null
            ? text.Split([',', ';', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : [text];
        int? minutes = header.Cell(row, MealMinutes).Length > 0 ? Count(row, MealMinutes) : null;
        var meals = new List<ScheduledMeal>();
        foreach (var part in parts)
        {
            var counted = CountedMeal().Match(part);
            var time = Cells.Time(counted.Success ? counted.Groups["time"].Value : part);
            if (time is null)
                Fail(
                    row,
                    Meal,
                    $"{Spelling.Quote(part)} is not a meal. Write a time, or a list such as 2 at 02:00, 1 at 03:00."
                );
            meals.Add(new ScheduledMeal(time.GetValueOrDefault(), CarsEating(counted), minutes));
        }

        return meals;

        int CarsEating(Match counted)
        {
            if (counted.Success)
                return (int)(Cells.Number(counted.Groups["cars"].Value) ?? 0);
            if (parts.Length > 1)
                return 1;
            return header.Has(MealCars) ? Count(row, MealCars) : carsOnTour;
        }
    }

    /// <summary>One day, or a span that may pass Sunday, as Fri-Mon does.</summary>
    private Weekday?[] Days(TableRow row)
    {
        var text = header.Cell(row, Day);
        if (Cells.Key(text) is "" or "all" or "daily" or "everyday")
            return EveryDay;
        var ends = text.Split('-', '–').Select(part => Spelling.Day(Cells.Key(part))).ToArray();
        if (ends[0] is { } first && ends[^1] is { } last)
        {
            var count = ((last - first + DaysInWeek) % DaysInWeek) + 1;
            return [.. Enumerable.Range((int)first, count).Select(day => (Weekday?)(day % DaysInWeek))];
        }

        Fail(
            row,
            Day,
            $"{Spelling.Quote(text)} is not a day. Write Mon, a span such as Mon-Fri, or nothing for every day."
        );
        return EveryDay;
    }

    private ClockTime Time(TableRow row, ScheduleColumn column)
    {
        var text = header.Cell(row, column);
        var time = Cells.Time(text);
        if (time is null)
            Fail(row, column, $"{Spelling.Quote(text)} is not a time of day. Write HH:mm.");
        return time.GetValueOrDefault();
    }

    private int Count(TableRow row, ScheduleColumn column)
    {
        var text = header.Cell(row, column);
        var number = Cells.Number(text);
        if (number is >= 0 and <= Limits.Cars && double.IsInteger(number.Value))
            return (int)number.Value;
        Fail(row, column, $"{Spelling.Quote(text)} is not a count. Give a whole number.");
        return 0;
    }

    private void Fail(TableRow row, ScheduleColumn column, string message) =>
        faults.Add($"{tableName}, line {row.Line}, {header.Title(column)}", message);

    [GeneratedRegex(@"^(?<cars>\d{1,6})\s*(?:cars?\s*)?(?:at|@|x|×)\s*(?<time>.+?)\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex CountedMeal();
}
