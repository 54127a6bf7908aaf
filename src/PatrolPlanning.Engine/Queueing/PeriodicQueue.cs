namespace PatrolPlanning.Engine.Queueing;

/// <summary>The periodic solution of the M(t)/M/n(t) queue: the report's section IV.</summary>
internal sealed class PeriodicQueue
{
    private const double Repeats = 1e-12;
    private const int PlainCycles = 5;
    private const int MostCycles = 20_000;

    private PeriodicQueue(SlotPassage[] slots, GeometricTail tail, double seconds) =>
        (Slots, Tail, Seconds) = (slots, tail, seconds);

    public SlotPassage[] Slots { get; }

    public GeometricTail Tail { get; }

    /// <summary>The work done, counted and not timed.</summary>
    public double Seconds { get; }

    /// <summary>The cycle's calls over the calls that its cars could serve. At 1 or more there is no periodic solution.</summary>
    public static double Utilisation(SlotLoad[] loads, int[] cars)
    {
        var calls = loads.Sum(slot => slot.CallRate);
        return calls == 0 ? 0 : calls / loads.Select((slot, i) => slot.ServiceRate * cars[i]).Sum();
    }

    /// <summary>Null where the queue grows without end.</summary>
    public static PeriodicQueue? Solve(
        SlotLoad[] loads,
        int[] cars,
        IReadOnlyList<Measure> worstOf,
        CancellationToken cancel = default
    )
    {
        var utilisation = Utilisation(loads, cars);
        if (utilisation >= 1 - 1e-9)
            return null;
        var tail = TailOf(loads, cars, utilisation);
        var start = FirstGuess(SlotLoad.UnlimitedMeans(loads)[0], tail);
        var (slots, mixer, seconds, settled) = (new SlotPassage[loads.Length], new AndersonMixer(tail), 0.0, false);
        for (var cycle = 0; cycle < MostCycles; cycle++)
        {
            // A queue that is slow to settle has its peaks found in one last cycle, and not in each.
            var (state, peaks) = (start, cycle < 2 || settled);
            for (var slot = 0; slot < loads.Length; slot++)
            {
                var before = slots[slot];
                slots[slot] = SlotQueue.Pass(state, loads[slot], cars[slot], tail, peaks ? worstOf : [], cancel);
                (state, seconds) = (slots[slot].End, seconds + slots[slot].Seconds);

                // Once the second cycle has rejoined the first, the rest of it would repeat too.
                if (cycle == 1 && state.DistanceTo(before.End) < Repeats)
                    return new PeriodicQueue(slots, tail, seconds);
            }

            settled = state.DistanceTo(start) < Repeats;
            if (settled && (peaks || worstOf.Count == 0))
                return new PeriodicQueue(slots, tail, seconds);
            if (!settled)
                start = cycle < PlainCycles ? state : mixer.Next(start, state);
        }

        throw new ArithmeticException($"The queue did not settle in {MostCycles} cycles.");
    }

    public Occupancy StartOf(int slot) => Slots[(slot + Slots.Length - 1) % Slots.Length].End;

    /// <summary>
    /// Far above the cars on duty the queue is a free random walk, and its periodic distribution falls by exactly the
    /// utilisation a state. Every other mode dies at least as exp(−distance·√(π/D)), with D the mean of the cycle's calls
    /// and capacity, so 17√D states above the highest backlog they are under 1e-13.
    /// </summary>
    private static GeometricTail TailOf(SlotLoad[] loads, int[] cars, double utilisation)
    {
        double backlog = 0,
            highest = 0,
            events = 0;
        for (var i = 0; i < 2 * loads.Length; i++)
        {
            var (slot, serving) = (
                loads[i % loads.Length],
                cars[i % loads.Length] * loads[i % loads.Length].ServiceRate
            );
            backlog = Math.Max(0, backlog + ((slot.CallRate - serving) * slot.Hours));
            (highest, events) = (Math.Max(highest, backlog), events + ((slot.CallRate + serving) * slot.Hours / 4));
        }

        return new GeometricTail(
            (int)(cars.Max() + highest + (17 * Math.Sqrt(events)) + 40) | (BirthDeathKernel.Block - 1),
            utilisation
        );
    }

    private static Occupancy FirstGuess(double mean, GeometricTail tail)
    {
        var poisson = Occupancy.Poisson(Math.Min(mean, tail.State / 2.0));
        if (tail.Ratio < 0.9 && poisson.High < tail.State)
            return poisson;
        var mass = new double[tail.State + 1];
        for (var calls = 0; calls < mass.Length; calls++)
            mass[calls] = Math.Max(poisson[calls], calls == 0 ? 0 : mass[calls - 1] * tail.Ratio);
        return Occupancy.Normalised(0, mass, tail.Ratio);
    }
}
