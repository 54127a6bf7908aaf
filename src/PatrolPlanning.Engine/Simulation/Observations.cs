using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PatrolPlanning.Engine.Evaluation;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>What a delay probability is a share of.</summary>
internal enum DelayShare
{
    OfCalls,

    /// <summary>Random callers see the time average, which is also defined in a slot with no calls.</summary>
    OfTime,
}

/// <summary>
/// What a run has seen, by group (a slot, all calls, a priority, or a response time), in fixed memory. Margins come
/// from the means of 32 to 64 batches of whole cycles; when there are 64, neighbours are joined and batches become
/// twice as long.
/// </summary>
internal sealed class Observations
{
    private const int FewestBatches = 32;
    private const double MostCorrelation = 0.4;

    /// <summary>The upper end of a two-sided 95% interval.</summary>
    private const double Quantile = 0.975;

    /// <summary>A wait seen in one batch alone has no margin, and is shown with this many times itself.</summary>
    private const double WidestWaitMargin = 100;

    private readonly int slots;
    private readonly int firstResponse;
    private readonly ResponseGauge gauge;
    private readonly List<Sums[]> batches = [];
    private readonly WaitHistogram waits;
    private Sums[] current;
    private long cyclesPerBatch;
    private long cyclesInBatch;

    public Observations(int slots, int priorities, ResponseGauge gauge, long cyclesPerBatch)
    {
        this.slots = slots;
        this.cyclesPerBatch = cyclesPerBatch;
        this.gauge = gauge;
        firstResponse = slots + 1 + priorities;
        waits = new WaitHistogram(firstResponse);
        current = new Sums[firstResponse + (gauge.Entries.Count * (slots + 1))];
    }

    public long Cycles { get; private set; }

    public bool AtBatchEnd => cyclesInBatch == 0 && batches.Count >= FewestBatches;

    // The groups are numbered: each slot, then all calls, then each priority.
    // After them, each response time has a group for each slot and one for all calls.
    private int AllCalls => slots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Answered(int slot, int priority)
    {
        current[slot].Calls++;
        current[AllCalls].Calls++;
        current[GroupOf(priority)].Calls++;
        if (gauge.IsUsed)
            Reached(slot, priority, waitMinutes: 0);
    }

    public void Delayed(int slot, int priority, double hours)
    {
        var bin = WaitHistogram.BinOf(hours);
        foreach (var group in (ReadOnlySpan<int>)[slot, AllCalls, GroupOf(priority)])
        {
            ref var sums = ref current[group];
            sums.Calls++;
            sums.Delayed++;
            sums.Waited += hours * 60;
            waits.Add(group, bin);
        }

        if (gauge.IsUsed)
            Reached(slot, priority, hours * 60);
    }

    /// <summary>The share of one passing of the slot in which every car was busy.</summary>
    public void Busy(int slot, double share)
    {
        current[slot].Busy += share;
        current[slot].Passes++;
    }

    public void EndCycle(bool last)
    {
        Cycles++;
        cyclesInBatch++;
        if (cyclesInBatch < cyclesPerBatch && !last)
            return;
        batches.Add(current);
        current = new Sums[current.Length];
        cyclesInBatch = 0;
        if (batches.Count >= 2 * FewestBatches)
            JoinNeighbours();
    }

    /// <summary>Batches that follow each other closely are too short for their margins to be believed.</summary>
    public bool BatchesAreApart()
    {
        var waited = batches.Select(batch => batch[AllCalls].Waited).ToArray();
        var correlation = Correlation.Pearson(waited[..^1], waited[1..]);

        // Where nobody waited, there is no correlation to measure.
        return double.IsNaN(correlation) || correlation <= MostCorrelation;
    }

    public double WidestSlotMargin() => Enumerable.Range(0, slots).Max(slot => Delay(slot, DelayShare.OfTime).Margin);

    public SimulatedService Overall() => Service(AllCalls, DelayShare.OfCalls);

    public SimulatedService OfPriority(int priority) => Service(GroupOf(priority), DelayShare.OfCalls);

    public SimulatedService OfSlot(int slot, DelayShare share) => Service(slot, share);

    /// <param name="slot">Null for the whole cycle.</param>
    public SimulatedResponse ResponseOf(int entry, int? slot)
    {
        var group = ResponseGroup(entry, slot ?? AllCalls);
        var calls = (long)batches.Sum(batch => batch[group].Calls);
        var (priority, minutes) = gauge.Entries[entry];
        var response = new SimulatedResponse(priority ?? ResponseTime.AllCalls, minutes, calls);
        if (calls == 0)
            return response;

        var mean = Ratio(group, sums => sums.Waited, sums => sums.Calls);
        response = response with { MeanMinutes = mean.Value, MeanMinutesMargin = WaitMargin(mean) };
        if (response.Minutes is null)
            return response;

        var share = Ratio(group, sums => sums.InTime, sums => sums.Calls);
        return response with { Share = share.Value, ShareMargin = Math.Clamp(share.Margin, 1.0 / calls, 1) };
    }

    private static double WaitMargin(Estimate wait) =>
        Math.Min(wait.Margin, Math.Max(wait.Value * WidestWaitMargin, 1));

    private int GroupOf(int priority) => slots + 1 + priority;

    private int ResponseGroup(int entry, int slot) => firstResponse + (entry * (slots + 1)) + slot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reached(int slot, int priority, double waitMinutes)
    {
        var travel = gauge.NextTravelMinutes();
        foreach (var entry in gauge.EntriesOf(priority))
        {
            var inTime = gauge.InTime(entry, waitMinutes, travel);
            current[ResponseGroup(entry, slot)].AddResponse(waitMinutes + travel, inTime);
            current[ResponseGroup(entry, AllCalls)].AddResponse(waitMinutes + travel, inTime);
        }
    }

    private void JoinNeighbours()
    {
        var joined = batches.Chunk(2).Select(pair => pair[0].Zip(pair[1], Sums.Add).ToArray()).ToList();
        batches.Clear();
        batches.AddRange(joined);
        cyclesPerBatch *= 2;
    }

    private SimulatedService Service(int group, DelayShare share)
    {
        var calls = (long)batches.Sum(batch => batch[group].Calls);
        var delay = Delay(group, share);
        var wait = Ratio(group, sums => sums.Waited, sums => sums.Calls);
        var ninetieth = waits.NinetiethPercentile(group, calls);
        return new SimulatedService(calls, delay.Value, delay.Margin, wait.Value, WaitMargin(wait), ninetieth);
    }

    private Estimate Delay(int group, DelayShare share)
    {
        double Delayed(Sums sums) => share == DelayShare.OfTime ? sums.Busy : sums.Delayed;
        double Chances(Sums sums) => share == DelayShare.OfTime ? sums.Passes : sums.Calls;
        var delay = Ratio(group, Delayed, Chances);

        // What was hardly ever seen has no spread to measure, and is still not known to be 0.
        var leastMargin = 1 / Math.Max(1, batches.Sum(batch => Chances(batch[group])));
        return new Estimate(delay.Value, Math.Clamp(delay.Margin, leastMargin, 1));
    }

    /// <summary>The ratio of two totals, with its margin from the batches' residuals by Student's t.</summary>
    private Estimate Ratio(int group, Func<Sums, double> top, Func<Sums, double> bottom)
    {
        Sums[] seen = [.. batches.Select(batch => batch[group]).Where(sums => bottom(sums) > 0)];
        var n = seen.Length;
        var total = seen.Sum(bottom);
        var ratio = n == 0 ? 0 : seen.Sum(top) / total;
        if (n < 2)
            return new Estimate(ratio, double.MaxValue);

        var squares = seen.Sum(sums => Math.Pow(top(sums) - (ratio * bottom(sums)), 2));
        var t = StudentT.InvCDF(location: 0, scale: 1, freedom: n - 1, Quantile);
        return new Estimate(ratio, t * Math.Sqrt(squares * n / (n - 1)) / total);
    }

    private readonly record struct Estimate(double Value, double Margin);

    private record struct Sums(double Calls, double Delayed, double Waited, double Busy, double Passes, double InTime)
    {
        public void AddResponse(double minutes, double inTime)
        {
            Calls++;
            Waited += minutes;
            InTime += inTime;
        }

        public static Sums Add(Sums a, Sums b) =>
            new(
                a.Calls + b.Calls,
                a.Delayed + b.Delayed,
                a.Waited + b.Waited,
                a.Busy + b.Busy,
                a.Passes + b.Passes,
                a.InTime + b.InTime
            );
    }
}
