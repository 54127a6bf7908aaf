using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Features.Deployments;

/// <summary>A squad, and the tour that it starts on one day.</summary>
internal sealed record SquadAtWork(string? Name, string Pattern, int Officers, ClockTime Start, double Hours)
{
    /// <summary>In order of start. Squads that are off are left out.</summary>
    /// <param name="day">Of the cycle, from 0.</param>
    public static List<SquadAtWork> On(int day, Plan plan, IEnumerable<Squad> squads) =>
        [
            .. from squad in squads
            let shift = plan.Staffing?.ShiftOf(squad, day)
            where shift is not null && squad.Officers > 0
            let hours = shift.Value.Minutes / (double)TimeSpan.MinutesPerHour
            orderby shift.Value.Start.Minutes
            select new SquadAtWork(squad.Name, squad.Pattern, squad.Officers, shift.Value.Start, hours),
        ];
}
