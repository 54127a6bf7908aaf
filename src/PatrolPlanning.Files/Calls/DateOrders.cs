using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Calls;

/// <summary>Decides whether 03/04/24 is March or April, from the whole column. It never guesses.</summary>
internal static class DateOrders
{
    /// <summary>A table that cannot tell takes the order of the others read with it, if they agree.</summary>
    public static DateOrder[] Of(IReadOnlyList<Layout> layouts, DateOrder? stated)
    {
        if (stated is { } order)
            return [.. layouts.Select(_ => order)];
        var found = layouts.Select(layout => SourceFile.Guarded(layout.Table.Name, () => Evidence(layout))).ToList();
        var shown = found.Select(table => table.Order).OfType<DateOrder>().Distinct().ToList();
        return
        [
            .. found.Select(table =>
                table.Order
                ?? (
                    table.Doubt is null ? default
                    : shown is [var shared] ? shared
                    : throw new BadInputException([table.Doubt])
                )
            ),
        ];
    }

    public static BadInputException Mixed(Rows rows) =>
        new(
            $"{rows.Name}, line {rows.Line}",
            "This date has its day and month the other way round from earlier ones. Export the file again, or give --date-order to skip the rows that do not fit."
        );

    private static (DateOrder? Order, Fault? Doubt) Evidence(Layout layout)
    {
        Column[] dated =
        [
            .. layout.Moments.Select(moment => moment.Date ?? moment.Time).Where(column => column.HasDates).Distinct(),
        ];
        var sampled = dated
            .SelectMany(column => column.Values)
            .Select(value => Stamp.TryParse(value, out var stamp) ? stamp : default)
            .Where(stamp => stamp is { HasDate: true, Ordered: false })
            .ToList();
        if (sampled.Count == 0)
            return (null, null);

        // With two-digit years, the year is the end that hardly varies.
        if (
            sampled.All(stamp => stamp.Day(DateOrder.YearFirst) is not null)
            && sampled.DistinctBy(stamp => stamp.Third).Count() > 1 + sampled.DistinctBy(stamp => stamp.First).Count()
            && sampled.DistinctBy(stamp => stamp.First).Count() <= 3
        )
        {
            return (DateOrder.YearFirst, null);
        }

        Fault? doubt = null;
        using var rows = layout.Table.Open();
        while (rows.Next())
        {
            foreach (var column in dated)
            {
                if (
                    rows.Line <= layout.HeaderLine
                    || !Stamp.TryParse(rows[column.Index], out var stamp)
                    || !stamp.HasDate
                    || stamp.Ordered
                )
                    continue;
                var (monthFirst, dayFirst) = (stamp.Day(DateOrder.MonthFirst), stamp.Day(DateOrder.DayFirst));
                if (monthFirst is null != dayFirst is null)
                    return (monthFirst is null ? DateOrder.DayFirst : DateOrder.MonthFirst, null);
                if (monthFirst != dayFirst)
                    doubt ??= new Fault(
                        $"{rows.Name}, line {rows.Line}",
                        $"The date {stamp.First}/{stamp.Second}/{stamp.Third} is ambiguous, and no date in {column.Name} shows whether the day or the month comes first. Give --date-order mdy or --date-order dmy."
                    );
            }
        }

        return (null, doubt);
    }
}
