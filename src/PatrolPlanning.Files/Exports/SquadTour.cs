using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Files.Exports;

/// <summary>One squad's tour on the date on which it starts.</summary>
/// <param name="Tour">The cars that it fields with any other squads on that tour. Null if they field none.</param>
internal sealed record SquadTour(CalendarDay Day, Squad Squad, Shift Shift, ScheduledTour? Tour)
{
    /// <summary>In order of date and start.</summary>
    public static IEnumerable<SquadTour> On(
        IEnumerable<CalendarDay> days,
        IEnumerable<Squad> squads,
        Plan plan,
        PlanResult result
    )
    {
        var tours = (result.Tours ?? []).ToLookup(tour => (tour.DayIndex, tour.Start, tour.Minutes));
        return from day in days
            from squad in squads
            let worked = plan.Staffing?.ShiftOf(squad, day.DayIndex)
            where worked is not null
            let shift = worked.Value
            orderby day.Date, shift.Start.Minutes
            select new SquadTour(day, squad, shift, tours[(day.DayIndex, shift.Start, shift.Minutes)].FirstOrDefault());
    }

    /// <summary>Refuses a result with no squads.</summary>
    public static IReadOnlyList<Squad> Require(PlanResult result) =>
        result.Squads is { Count: > 0 } squads
            ? squads
            : throw new BadInputException(
                "schedule",
                "It has no squads. Solve a plan whose staffing has patterns, or evaluate a schedule of squads."
            );

    /// <summary>The squad of this name in any case, or all if none is named.</summary>
    public static IReadOnlyList<Squad> SquadsOf(PlanResult result, string? name)
    {
        var squads = Require(result);
        if (name is null)
            return squads;
        if (squads.FirstOrDefault(squad => name.Equals(squad.Name, StringComparison.OrdinalIgnoreCase)) is { } named)
            return [named];

        var names = Words.List(squads.Select(squad => Spelling.Quote($"{squad.Name}")), last: "or");
        throw new BadInputException("squad", $"There is no squad {Spelling.Quote(name)}. Choose {names}.");
    }
}
