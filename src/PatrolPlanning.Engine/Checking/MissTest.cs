using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Checking;

/// <summary>
/// Whether a log shows beyond noise that a schedule breaks its promise. It does if, over the whole cycle or one of its
/// parts, all three hold:
/// 1. the work there has risen by more than its tightest slot's headroom;
/// 2. the slots that such a rise would break are, by their own calls, over their headroom;
/// 3. the queue model, on the new rates, finds those slots short.
/// The first bounds false alarms. The others keep a rise in slack hours from being blamed on tight ones.
/// </summary>
internal sealed class MissTest
{
    // The chance of a false alarm that the first step may spend on the whole cycle, and on all its parts together.
    private const double WholeChance = 0.02;
    private const double PartsChance = 0.025;

    // The second step's, each time that it is reached. Where all hours have risen alike, the first has already spoken
    // for the tight ones, and it is enough that they lean the same way. Parts reach it many at once.
    private const double EvenSecondChance = 0.35;
    private const double UnevenSecondChance = 0.04;
    private const double PartSecondChance = 0.005;

    /// <summary>Of calling an even rise uneven.</summary>
    private const double UnevenChance = 0.1;

    /// <summary>A sum lies no more than this many standard errors under its mean 9 times in 10.</summary>
    private const double NineInTen = 1.2816;

    private const double RiseStep = 0.01;
    private const double LargestRise = 10;

    private readonly Plan plan;
    private readonly Baseline baseline;
    private readonly Noise noise;
    private readonly CarryOver carryOver;
    private readonly double[] headroom;
    private readonly double serviceError;

    /// <param name="delays">Each slot's delay probability, which says how long calls stay.</param>
    public MissTest(Plan plan, Baseline baseline, Promise promise, CallSample sample, double[] delays)
    {
        this.plan = plan;
        this.baseline = baseline;
        serviceError = sample.ServiceError;
        noise = new Noise(sample, baseline.Growth);
        headroom = Headroom.Of(promise, baseline.Risen);

        var loads = SlotLoad.Of(plan with { Demand = baseline.Risen(0) });
        carryOver = new CarryOver(loads, delays, baseline.Shares);
    }

    /// <summary>The rise in all work that the schedule can take.</summary>
    public double LeastHeadroom => headroom.Min();

    private HourSpan Whole => HourSpan.Whole(plan.Demand.Days);

    /// <param name="shortfalls">Each slot's, on the new rates.</param>
    public bool FindsMiss(double[] shortfalls)
    {
        var parts = HourSpan.Parts(plan.Demand.Days);
        var secondChance = IsEven(parts) ? EvenSecondChance : UnevenSecondChance;
        return Breaks(Whole, WholeChance, secondChance, shortfalls)
            || parts.Any(part => Breaks(part, PartsChance / parts.Length, PartSecondChance, shortfalls));
    }

    /// <summary>Whether the work as a whole is, beyond noise, less than the schedule can take.</summary>
    public bool FindsRoom() => FirstStep(SlotsOf(Whole), noise.Rates).Reversed.Chance < WholeChance;

    /// <summary>
    /// The least rise in all calls that would be found 9 times in 10. Null if even tenfold would not.
    /// </summary>
    public double? DetectableRise()
    {
        static bool Passes(Score score, double chance) =>
            (score with { Errors = score.Errors - NineInTen }).Chance < chance;

        var slots = SlotsOf(Whole);
        for (var rise = RiseStep; rise < LargestRise; rise += RiseStep * Math.Ceiling(rise))
        {
            var rates = baseline.RatesAfter(rise);
            var found =
                Passes(FirstStep(slots, rates), WholeChance)
                && Passes(SecondStep(Overrun(slots, rates), rates), EvenSecondChance);
            if (found)
                return Math.Round(rise, digits: 2);
        }

        return null;
    }

    /// <summary>Whether no part has risen further than the whole, beyond noise.</summary>
    private bool IsEven(HourSpan[] parts)
    {
        var all = Whole.Weights();
        var factor = noise.Sum(all, noise.Rates) / noise.Sum(all, baseline.Rates);
        double ChanceOf(double[] hours) =>
            noise.Compare(hours, noise.Sum(hours, noise.Rates), factor * noise.Sum(hours, baseline.Rates)).Chance;

        return double.IsFinite(factor) && parts.All(part => ChanceOf(part.Weights()) >= UnevenChance / parts.Length);
    }

    private bool Breaks(HourSpan span, double firstChance, double secondChance, double[] shortfalls)
    {
        var slots = SlotsOf(span);
        if (FirstStep(slots, noise.Rates).Chance >= firstChance)
            return false;

        var overrun = Overrun(slots, noise.Rates);
        return SecondStep(overrun, noise.Rates).Chance < secondChance
            && overrun.Zip(shortfalls, (weight, shortfall) => weight * shortfall).Sum() > 0;
    }

    private Score FirstStep(double[] slots, double[] rates)
    {
        var least = headroom.Where((_, slot) => slots[slot] > 0).Min();
        var weights = carryOver.HourWeights(slots);
        var limit = noise.Sum(weights, baseline.Rates) + (least * noise.Sum(weights, baseline.Growth));
        return noise.Compare(weights, noise.Sum(weights, rates), limit, serviceError);
    }

    /// <summary>
    /// By how much the mean rise in these slots passes each one's headroom. These are the weights of the strongest test
    /// against such a rise.
    /// </summary>
    private double[] Overrun(double[] slots, double[] rates)
    {
        var weights = carryOver.HourWeights(slots);
        var extra = noise.Sum(weights, rates) - noise.Sum(weights, baseline.Rates);
        var rise = extra / noise.Sum(weights, baseline.Growth);
        return [.. slots.Select((within, slot) => within * Math.Max(0, rise - headroom[slot]))];
    }

    private Score SecondStep(double[] overrun, double[] rates)
    {
        var weights = carryOver.HourWeights(overrun);
        var ofHeadroom = carryOver.HourWeights([.. overrun.Zip(headroom, (weight, room) => weight * room)]);
        var limit = noise.Sum(weights, baseline.Rates) + noise.Sum(ofHeadroom, baseline.Growth);
        return noise.Compare(weights, noise.Sum(weights, rates), limit, serviceError);
    }

    /// <summary>1 for each slot of the span, each time that the calls repeat, and 0 for the others.</summary>
    private double[] SlotsOf(HourSpan span)
    {
        var hours = span.Weights();
        var slotsPerHour = plan.Cycle.SlotsPerDay / Week.HoursPerDay;
        return [.. headroom.Select((_, slot) => hours[slot / slotsPerHour % hours.Length])];
    }
}
