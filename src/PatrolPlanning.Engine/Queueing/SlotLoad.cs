using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>The calls of one slot: λ and μ, both per hour, and the slot's length.</summary>
internal readonly record struct SlotLoad(double CallRate, double ServiceRate, double Hours)
{
    /// <summary>The cars that these calls keep busy in the long run, λ/μ.</summary>
    public double Load => CallRate / ServiceRate;

    public static SlotLoad[] Of(Plan plan)
    {
        var (cycle, demand) = (plan.Cycle, plan.Demand);
        var slotsPerRate = cycle.Slots / demand.CallsPerHour.Count;
        return
        [
            .. Enumerable
                .Range(0, cycle.Slots)
                .Select(slot => slot / slotsPerRate)
                .Select(rate => new SlotLoad(
                    demand.CallsPerHour[rate],
                    60 / demand.ServiceMinutesAt(rate),
                    cycle.SlotHours
                )),
        ];
    }

    /// <summary>The periodic mean of calls in progress at each slot's start if cars were unlimited: m′ = λ − μm.</summary>
    public static double[] UnlimitedMeans(SlotLoad[] loads)
    {
        static double After(double mean, SlotLoad slot) =>
            slot.Load + ((mean - slot.Load) * Math.Exp(-slot.ServiceRate * slot.Hours));
        var means = new double[loads.Length];
        means[0] = loads.Aggregate(0.0, After) / (1 - Math.Exp(-loads.Sum(slot => slot.ServiceRate * slot.Hours)));
        for (var slot = 1; slot < loads.Length; slot++)
            means[slot] = After(means[slot - 1], loads[slot - 1]);
        return means;
    }
}
