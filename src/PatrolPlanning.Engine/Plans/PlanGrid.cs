using MathNet.Numerics;

namespace PatrolPlanning.Engine.Plans;

/// <summary>What a plan's own times and days say about its slots and its cycle.</summary>
internal static class PlanGrid
{
    public const int FinestSlot = 15;

    private static readonly int[] SlotLengths = [60, 30, FinestSlot];

    /// <summary>The longest slot on which all the plan's times fall, if there is one.</summary>
    public static int? CoarsestSlot(Plan plan)
    {
        var minutes = AllMinutes(plan).ToList();
        return SlotLengths.Cast<int?>().FirstOrDefault(slot => minutes.TrueForAll(each => each % slot == 0));
    }

    public static Cycle Stretched(Plan plan)
    {
        // Far past any limit, and short of overflow: an invalid plan is asked for its cycle too.
        const long Endless = 10_000;
        var lengths = (plan.Staffing?.Patterns ?? []).Select(pattern => Math.Max(1, pattern.Days.Length));
        var days = lengths
            .Append(plan.SharedDays)
            .Aggregate((long)CallDays(plan), (soFar, length) =>
                Math.Min(Endless, Euclid.LeastCommonMultiple(soFar, length))
            );
        return new Cycle((int)days, plan.SlotMinutes) { IsNumbered = plan.HasSquads || days is not (1 or 7) };
    }

    /// <summary>Those of the calls. With no calls, or with squads, a week if any day is named.</summary>
    public static int CallDays(Plan plan)
    {
        if (plan.HasCalls && (plan.Demand.Days == 7 || (!plan.HasSquads && plan.SharedDays == 1)))
            return plan.Demand.Days;

        var namesADay =
            plan.Constraints.Tours.Any(rule => rule.Days is not null)
            || plan.Requirements.Overrides.Any(item => item.Days is not null)
            || (plan.Requirements.Minimums ?? []).Any(item => item.Days is not null);
        return namesADay ? 7 : 1;
    }

    private static IEnumerable<int> AllMinutes(Plan plan) =>
        [
            plan.Demand.Days * ClockTime.MinutesPerDay / Math.Max(1, plan.Demand.CallsPerHour.Count),
            .. plan.Constraints.Tours.SelectMany(MinutesOf),
            .. plan.Requirements.Overrides.SelectMany(item => new[] { item.From.Minutes, item.To.Minutes }),
            .. (plan.Requirements.Minimums ?? []).SelectMany(item => new[] { item.From.Minutes, item.To.Minutes }),
        ];

    private static int[] MinutesOf(TourRule rule) =>
        [
            rule.Minutes,
            rule.BriefingMinutes,
            rule.DebriefMinutes,
            .. (rule.Starts ?? []).Select(start => start.Minutes),
            .. rule.AllBreaks.Select(rest => rest.Minutes),
        ];
}
