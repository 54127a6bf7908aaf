using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Checking;

/// <summary>
/// Which hours' calls press on a slot. An extra call stays for a service time, and longer while every car is busy, so a
/// slot's pressure p follows p′ = λ − μ(1 − delay)p. That is linear in the rates, and so its noise is known.
/// </summary>
internal sealed class CarryOver
{
    /// <summary>Keeps a slot with no car free from dividing by zero.</summary>
    private const double LeastFreeShare = 0.01;

    private readonly Passage[] passages;
    private readonly int slotsPerHour;
    private readonly int hours;
    private readonly double survivesCycle;

    /// <param name="shares">Each slot's rate over that of its hour, until the calls repeat.</param>
    public CarryOver(SlotLoad[] loads, double[] delays, double[] shares)
    {
        slotsPerHour = (int)Math.Round(1 / loads[0].Hours);
        hours = shares.Length / slotsPerHour;
        passages = [.. loads.Select((load, slot) => PassageOf(load, delays[slot], shares[slot % shares.Length]))];
        survivesCycle = passages.Aggregate(1.0, (share, passage) => share * passage.Survives);
    }

    /// <summary>The weight of each hour's rate in a weighted sum of the slots' mean pressures.</summary>
    public double[] HourWeights(double[] slotWeights)
    {
        // Backwards, this is what a call in progress at a slot's end will add to the sum. Once round finds its start.
        var toCome = 0.0;
        for (var slot = passages.Length - 1; slot >= 0; slot--)
            toCome = Before(slot, toCome);
        toCome /= 1 - survivesCycle;

        var weights = new double[hours];
        for (var slot = passages.Length - 1; slot >= 0; slot--)
        {
            var passage = passages[slot];
            var ofACall = (slotWeights[slot] * passage.MeanOfNew) + (toCome * passage.Mean);
            weights[slot / slotsPerHour % hours] += passage.Calls * ofACall;
            toCome = Before(slot, toCome);
        }

        return weights;

        double Before(int slot, double after) =>
            (slotWeights[slot] * passages[slot].Mean) + (after * passages[slot].Survives);
    }

    private static Passage PassageOf(SlotLoad load, double delay, double share)
    {
        var decay = load.ServiceRate * Math.Max(LeastFreeShare, 1 - delay) * load.Hours;
        var survives = Math.Exp(-decay);
        var mean = (1 - survives) / decay;
        return new Passage(share * load.Hours, survives, mean, MeanOfNew: (1 - mean) / decay);
    }

    /// <param name="Calls">The slot's calls for each call an hour.</param>
    /// <param name="Survives">What is left at its end of a call in progress at its start.</param>
    /// <param name="Mean">That call's mean over the slot, and also what is left of one that came during it.</param>
    /// <param name="MeanOfNew">The mean over the slot of a call that came during it.</param>
    private readonly record struct Passage(double Calls, double Survives, double Mean, double MeanOfNew);
}
