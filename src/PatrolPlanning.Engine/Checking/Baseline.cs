using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Checking;

/// <summary>
/// The plan's work at the new service time: if calls take a tenth longer, a tenth fewer of them. A rise from here is a
/// rise in work, whether by more calls or by longer ones.
/// </summary>
internal sealed class Baseline
{
    /// <summary>An hour that was planned as empty still rises, as if it had this share of the mean rate.</summary>
    private const double QuietShare = 0.1;

    /// <summary>Stands in for that where the plan has no calls at all.</summary>
    private const double LeastRate = 0.001;

    private readonly Demand demand;

    /// <param name="longer">The new service time over the plan's.</param>
    public Baseline(Plan plan, double longer)
    {
        demand = plan.Demand with { ServiceMinutes = [.. plan.Demand.ServiceMinutes.Select(mean => mean * longer)] };
        var hourly = DemandFit.Hourly(plan.Demand);
        Rates = Array.ConvertAll(hourly, rate => rate / longer);
        Growth = AboveZero(Rates);

        var loads = SlotLoad.Of(plan)[..(plan.Demand.Days * plan.Cycle.SlotsPerDay)];
        var slotsPerHour = loads.Length / hourly.Length;
        double ShareOf(SlotLoad load, int slot) =>
            hourly[slot / slotsPerHour] > 0 ? load.CallRate / hourly[slot / slotsPerHour] : 1;
        Shares = [.. loads.Select(ShareOf)];
    }

    /// <summary>For each hour of the calls' day or week.</summary>
    public double[] Rates { get; }

    /// <summary>What a rise of 100% adds to each.</summary>
    public double[] Growth { get; }

    /// <summary>Each slot's rate over that of its hour.</summary>
    public double[] Shares { get; }

    public static double[] AboveZero(double[] rates)
    {
        var least = Math.Max(LeastRate, QuietShare * rates.Average());
        return Array.ConvertAll(rates, rate => Math.Max(least, rate));
    }

    public double[] RatesAfter(double rise) =>
        [.. Rates.Zip(Growth, (rate, growth) => Math.Max(0, rate + (rise * growth)))];

    public Demand Risen(double rise)
    {
        var hourly = RatesAfter(rise);
        var slotsPerHour = Shares.Length / hourly.Length;
        return DemandFit.With(demand, [.. Shares.Select((share, slot) => share * hourly[slot / slotsPerHour])]);
    }
}
