using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>What a plan says of its calls beyond their rate: their cars, their priorities and their travel.</summary>
internal sealed class CallMix(Demand demand)
{
    private const int MostRemembered = 20_000;
    private const int Halvings = 60;

    private readonly Dictionary<(SlotLoad, int, int, double), double[]> inTime = [];

    /// <summary>The shares of calls that take 1, 2, 3 … cars. The last is above 0.</summary>
    public double[] Cars { get; } =
        Normalised([.. (demand.CarsPerCall ?? [1]).Reverse().SkipWhile(share => share == 0).Reverse()]);

    /// <summary>The share of each priority, the most urgent first.</summary>
    public double[] Priorities { get; } = Normalised([.. demand.Priorities?.Select(priority => priority.Share) ?? [1]]);

    public double MeanCars { get; } = demand.MeanCarsPerCall;

    public Travel Travel { get; } = demand.Travel ?? new Travel(Minutes: 0, Spread: 0);

    /// <summary>Null for calls of one car and one priority, with no travel time given.</summary>
    public static CallMix? Of(Plan plan) =>
        plan is { Demand: { CarsPerCall: null, Priorities: null, Travel: null }, Requirements.ResponseTimes: null }
            ? null
            : new CallMix(plan.Demand);

    public int RankOf(string priority) =>
        demand.RankOf(priority) ?? throw new ArgumentException("The plan has no such priority.");

    /// <summary>The share of calls that take more than this many cars.</summary>
    public double ShareOver(int cars) => Cars.Skip(cars).Sum();

    /// <summary>
    /// By how much the distribution falls a state, far above the cars. There the flow down across any level equals the
    /// flow up, so r = u / E[k] · Σ P(k &gt; i) / rⁱ, where u is the utilisation. With one car a call, r is u.
    /// </summary>
    public double TailRatio(double utilisation)
    {
        if (Cars.Length == 1 || utilisation == 0)
            return utilisation;

        var low = 0.0;
        var high = 1.0;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var ratio = (low + high) / 2;
            var up = Enumerable.Range(0, Cars.Length).Sum(i => ShareOver(i) / Math.Pow(ratio, i));
            if (ratio < utilisation / MeanCars * up)
                low = ratio;
            else
                high = ratio;
        }

        return low;
    }

    /// <inheritdoc cref="Response.InTimeByExcess"/>
    public double[] InTimeByExcess(SlotLoad slot, int cars, int rank, double minutes)
    {
        if (inTime.Count > MostRemembered)
            inTime.Clear();
        if (!inTime.TryGetValue((slot, cars, rank, minutes), out var shares))
        {
            shares = new Response(slot, this, cars, rank).InTimeByExcess(minutes);
            inTime[(slot, cars, rank, minutes)] = shares;
        }

        return shares;
    }

    private static double[] Normalised(double[] shares) => Array.ConvertAll(shares, share => share / shares.Sum());
}
