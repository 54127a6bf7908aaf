namespace PatrolPlanning.Engine.Queueing;

/// <summary>The periodic solution of the M(t)/M/n(t) queue: the report's section IV.</summary>
internal sealed class PeriodicQueue
{
    /// <summary>Just under 1, so that rounding cannot make a saturated cycle look stable.</summary>
    internal const double Saturated = 1 - 1e-9;

    /// <summary>Two states closer than this are the same.</summary>
    private const double Repeats = 1e-12;

    /// <summary>From this utilisation up, the first guess needs a tail.</summary>
    private const double HeavyTraffic = 0.9;

    /// <summary>Most queues settle within these cycles, so they find their peaks as they go.</summary>
    private const int CyclesWithPeaks = 2;
    private const int PlainCycles = 5;
    private const int MostCycles = 20_000;

    private PeriodicQueue(SlotPassage[] slots, GeometricTail tail, double seconds)
    {
        Slots = slots;
        Tail = tail;
        Seconds = seconds;
    }

    public SlotPassage[] Slots { get; }

    public GeometricTail Tail { get; }

    /// <summary>The work done, counted and not timed.</summary>
    public double Seconds { get; }

    /// <summary>The cycle's calls over the calls that its cars could serve.</summary>
    public static double Utilisation(SlotLoad[] loads, int[] cars)
    {
        var calls = loads.Sum(slot => slot.CarRate);
        return calls == 0 ? 0 : calls / loads.Select((slot, i) => slot.ServiceRate * cars[i]).Sum();
    }

    /// <summary>Whether the queue grows without end, and so has no periodic solution.</summary>
    public static bool IsOverloaded(SlotLoad[] loads, int[] cars) => IsOverloaded(Utilisation(loads, cars));

    /// <summary>Null where the cycle is overloaded.</summary>
    public static PeriodicQueue? Solve(
        SlotLoad[] loads,
        int[] cars,
        IReadOnlyList<Measure> worstOf,
        CancellationToken cancel = default
    )
    {
        var utilisation = Utilisation(loads, cars);
        if (IsOverloaded(utilisation))
            return null;

        var tail = GeometricTail.Of(loads, cars, utilisation);
        var start = FirstGuess(SlotLoad.UnlimitedMeans(loads)[0], tail);
        var slots = new SlotPassage[loads.Length];
        var mixer = new AndersonMixer(tail);
        var seconds = 0.0;
        var settled = false;
        for (var cycle = 0; cycle < MostCycles; cycle++)
        {
            // A queue that is slow to settle has its peaks found in one last cycle, and not in each.
            var findsPeaks = cycle < CyclesWithPeaks || settled;
            var state = start;
            for (var slot = 0; slot < loads.Length; slot++)
            {
                var before = slots[slot];
                slots[slot] = SlotQueue.Pass(state, loads[slot], cars[slot], tail, findsPeaks ? worstOf : [], cancel);
                state = slots[slot].End;
                seconds += slots[slot].Seconds;

                // Once the second cycle has rejoined the first, the rest of it would repeat too.
                if (cycle == 1 && state.DistanceTo(before.End) < Repeats)
                    return new PeriodicQueue(slots, tail, seconds);
            }

            settled = state.DistanceTo(start) < Repeats;
            if (settled && (findsPeaks || worstOf.Count == 0))
                return new PeriodicQueue(slots, tail, seconds);
            if (!settled)
                start = cycle < PlainCycles ? state : mixer.Next(start, state);
        }

        throw new ArithmeticException($"The queue did not settle in {MostCycles} cycles.");
    }

    /// <summary>Each slot's average chance that every car is busy. Null where the cycle is overloaded.</summary>
    public static double[]? Delays(SlotLoad[] loads, int[] cars, CancellationToken cancel)
    {
        if (Solve(loads, cars, worstOf: [], cancel) is not { } queue)
            return null;
        return [.. queue.Slots.Select((passage, slot) => Measure.Delay.Of(passage.Average, loads[slot], cars[slot]))];
    }

    /// <summary>
    /// The state at each slot's start with unlimited cars. It is Poisson unless a call may take several.
    /// </summary>
    public static Occupancy[] Unlimited(SlotLoad[] loads, CancellationToken cancel)
    {
        const int Plenty = 1_000_000;
        if (loads[0].MostCars == 1)
            return Array.ConvertAll(SlotLoad.UnlimitedMeans(loads), Occupancy.Poisson);

        // No state comes near the cars, so there is no tail, and the start is forgotten at the service rate.
        var starts = new Occupancy[loads.Length];
        var state = Occupancy.Poisson(SlotLoad.UnlimitedMeans(loads)[0]);
        for (var cycle = 0; cycle < MostCycles && (cycle == 0 || state.DistanceTo(starts[0]) >= Repeats); cycle++)
        {
            for (var slot = 0; slot < loads.Length; slot++)
            {
                starts[slot] = state;
                state = SlotQueue.Pass(state, loads[slot], Plenty, GeometricTail.None, worstOf: [], cancel).End;
            }
        }

        return starts;
    }

    public Occupancy StartOf(int slot) => Slots[(slot + Slots.Length - 1) % Slots.Length].End;

    private static bool IsOverloaded(double utilisation) => utilisation >= Saturated;

    private static Occupancy FirstGuess(double mean, GeometricTail tail)
    {
        var poisson = Occupancy.Poisson(Math.Min(mean, tail.State / 2.0));
        if (tail.Ratio < HeavyTraffic && poisson.High < tail.State)
            return poisson;
        var mass = new double[tail.State + 1];
        mass[0] = poisson[0];
        for (var calls = 1; calls < mass.Length; calls++)
            mass[calls] = Math.Max(poisson[calls], mass[calls - 1] * tail.Ratio);
        return Occupancy.Normalised(0, mass, tail.Ratio);
    }
}
