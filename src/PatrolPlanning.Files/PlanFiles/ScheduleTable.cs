using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Scheduling;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.PlanFiles;

/// <summary>Finds the schedule in a CSV file or a workbook.</summary>
internal static class ScheduleTable
{
    public const int MostBytes = MostMegabytes << 20;
    private const int MostMegabytes = 16;
    private const int MostRows = 50_000;
    private const int LastHeaderRow = 40;

    /// <summary>Only the first table of tours, and the first of squads, are read past their first rows.</summary>
    public static Schedule Read(SourceFile file, Plan plan)
    {
        const string Advice = "the limit for a schedule. Check that it is the right file.";
        if (file.Length() > MostBytes)
            throw new BadInputException(file.Name, $"It is larger than {MostMegabytes} MB, {Advice}");
        var limit = new UnpackLimit(file.Name, MostBytes, Advice);
        var found = new Schedule();
        foreach (var table in new Unpacker(file, limit).MeasuredTables())
        {
            found = SourceFile.Guarded(table.Name, () => WithTable(found, table, plan));
            if (HasCars(found) && (found.Squads is not null || !plan.HasSquads))
                break;
        }

        if (found.Squads is null && !HasCars(found))
            throw new BadInputException(
                file.Name,
                "No schedule was found. Give JSON, or a table with the columns Start, Hours (or End), Cars and Meals, "
                    + "or with the column On duty."
                    + (plan.HasSquads ? " A table of squads has Squad, Pattern, Offset, Start and Officers." : "")
            );

        // Beside squads, counts on duty are the measures that followed from them.
        return Schedules.Complete(plan, found.Squads is null ? found : found with { OnDuty = null }, file.Stop);
    }

    private static bool HasCars(Schedule schedule) => schedule.Tours is not null || schedule.OnDuty is not null;

    /// <summary>Adds the table's squads or cars, if it has any and none were found before.</summary>
    private static Schedule WithTable(Schedule found, Table table, Plan plan)
    {
        using var reader = table.Open();
        var rows = reader.Take(LastHeaderRow);
        var header = rows.Select(row => new ScheduleHeader(row))
            .FirstOrDefault(row => row.HeadsSquads || row.HeadsASchedule);
        if (header is null || (header.HeadsSquads ? found.Squads is not null : HasCars(found)))
            return found;
        rows.AddRange(reader.Take(MostRows - rows.Count, MostBytes));
        if (reader.Next())
            throw new BadInputException(
                table.Name,
                $"It has more than {MostRows:N0} rows or {MostMegabytes} MB of text. Check that it is a schedule."
            );
        if (header.HeadsSquads)
            return found with { Squads = new SquadRows(table.Name, header, plan).Read(rows) };
        var cars = new ScheduleRows(table.Name, header, plan).Read(rows.FindAll(header.Heads));
        return cars with { Squads = found.Squads };
    }
}
