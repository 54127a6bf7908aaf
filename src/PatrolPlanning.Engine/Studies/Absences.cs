using MathNet.Numerics.Distributions;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Studies;

/// <summary>
/// What chance absences do to some tours. Each officer due at work is there with the availability, independently.
/// </summary>
/// <param name="ShortShare">How often too few come for a tour's planned cars.</param>
/// <param name="OvertimeHours">In a year, if each missing officer is replaced for the whole tour.</param>
internal sealed record Absences(string Tours, double ShortShare, double OvertimeHours)
{
    /// <summary>Keeps rounding error from adding an officer.</summary>
    private const double Rounding = 1e-9;

    /// <summary>One for each start and length, and last one for all tours.</summary>
    public static Absences[] Of(Staffing staffing, PlanResult held)
    {
        var cyclesInYear = 365.0 / held.Cycle.Days;
        Absences Over(string name, IEnumerable<ScheduledTour> tours)
        {
            var risks = tours.Select(tour => RiskOf(tour, staffing, held.Squads ?? [])).ToList();
            return new Absences(name, risks.Average(risk => risk.Chance), risks.Sum(risk => risk.Hours) * cyclesInYear);
        }

        static string Name(ScheduledTour tour) => $"the {tour.Start}–{tour.End} tour";
        var all = held.Tours ?? [];
        var byTime = all.OrderBy(tour => tour.Start.Minutes).ThenBy(tour => tour.Minutes).GroupBy(Name);
        return [.. byTime.Select(same => Over(same.Key, same)), Over("all tours", all)];
    }

    /// <summary>The chance that a tour is short on its day, and the mean hours that fill it.</summary>
    private static (double Chance, double Hours) RiskOf(
        ScheduledTour tour,
        Staffing staffing,
        IEnumerable<Squad> squads
    )
    {
        bool Works(Squad squad) =>
            staffing.ShiftOf(squad, tour.DayIndex) is { } shift
            && shift.Start == tour.Start
            && shift.Minutes == tour.Minutes;

        var due = squads.Where(Works).Sum(squad => squad.Officers);
        var needed = (int)Math.Ceiling((tour.Cars * staffing.OfficersPerCar) - Rounding);
        double ChanceOf(int present) => Binomial.PMF(staffing.ShareAtWork, due, present);
        var tooFew = Enumerable.Range(0, needed);
        return (tooFew.Sum(ChanceOf), tooFew.Sum(present => ChanceOf(present) * (needed - present)) * tour.Hours);
    }
}
