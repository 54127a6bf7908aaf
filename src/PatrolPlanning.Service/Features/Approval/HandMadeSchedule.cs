using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Features.Approval;

/// <summary>A schedule as far as it tells whose work it is. Names and meals are left out of the tours.</summary>
/// <param name="Tours">The cars on each tour of a week, so that a day and the same day seven times are alike.</param>
internal sealed record HandMadeSchedule(Dictionary<string, int> Tours, IReadOnlyList<int> OnDuty)
{
    private const double MostDutyChanged = 0.05;
    private const int DaysInWeek = 7;

    public static HandMadeSchedule Of(Plan plan, Schedule given)
    {
        var schedule = ScheduleRules.Complete(plan, given);
        var tours = new Dictionary<string, int>();
        foreach (var tour in schedule.Tours ?? [])
        {
            foreach (var day in tour.Day is { } only ? [only] : Enum.GetValues<Weekday>())
            {
                var label = (tour with { Day = day, Name = null }).Label();
                tours[label] = tours.GetValueOrDefault(label) + tour.Cars;
            }
        }

        return new HandMadeSchedule(tours, Duty.Of(plan.Cycle, schedule).OnDuty);
    }

    /// <summary>A touch here and there does not make a schedule one's own.</summary>
    public bool IsMostly(HandMadeSchedule earlier) => KeepsToursOf(earlier) || KeepsDutyOf(earlier);

    /// <summary>Half of the tours are unchanged, or all differ by no more than a car a day.</summary>
    private bool KeepsToursOf(HandMadeSchedule earlier)
    {
        int Change(string tour) => Math.Abs(Tours.GetValueOrDefault(tour) - earlier.Tours.GetValueOrDefault(tour));

        if (!Tours.Keys.Any(earlier.Tours.ContainsKey))
            return false;

        var unchanged = Tours.Keys.Count(tour => Change(tour) == 0);
        return 2 * unchanged >= Tours.Count || Tours.Keys.Union(earlier.Tours.Keys).Sum(Change) <= DaysInWeek;
    }

    private bool KeepsDutyOf(HandMadeSchedule earlier)
    {
        var changed = OnDuty.Zip(earlier.OnDuty, (now, then) => (long)Math.Abs(now - then)).Sum();
        return OnDuty.Count == earlier.OnDuty.Count && changed <= MostDutyChanged * OnDuty.Sum(cars => (long)cars);
    }
}
