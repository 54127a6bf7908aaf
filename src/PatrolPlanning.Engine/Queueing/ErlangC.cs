namespace PatrolPlanning.Engine.Queueing;

/// <summary>The stationary M/M/n queue of the report's section II.</summary>
internal static class ErlangC
{
    /// <summary>
    /// The chance that every car is busy; 1 where the cars cannot keep up. It goes by the Erlang B recurrence, which
    /// stays within [0, 1] and so cannot overflow.
    /// </summary>
    public static double DelayProbability(double load, int cars)
    {
        if (cars <= load)
            return 1;
        var blocked = 1.0;
        for (var car = 1; car <= cars && blocked > 1e-300; car++)
            blocked = load * blocked / (car + (load * blocked));
        return cars * blocked / (cars - (load * (1 - blocked)));
    }

    /// <summary>The fewest cars that keep up with the slot's calls and meet every target in the long run.</summary>
    public static int CarsNeeded(SlotLoad slot, IReadOnlyList<Target> targets) =>
        targets.Count == 0
            ? 0
            : Monotone.FirstTrue((int)Math.Floor(slot.Load + 1e-12) + 1, cars =>
                targets.All(target => target.IsMetBy(target.Measure.Steady(slot, cars)))
            );
}
