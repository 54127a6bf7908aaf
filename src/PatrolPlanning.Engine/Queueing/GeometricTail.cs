namespace PatrolPlanning.Engine.Queueing;

/// <summary>Above <paramref name="State"/> the distribution falls by <paramref name="Ratio"/> a state.</summary>
internal readonly record struct GeometricTail(int State, double Ratio)
{
    private const double Spreads = 17;
    private const int SpareStates = 40;

    public static GeometricTail None => new(int.MaxValue, 0);

    /// <summary>
    /// Far above the cars on duty the queue is a free random walk, and its periodic distribution falls by exactly the
    /// utilisation a state. Every other mode dies at least as exp(−distance·√(π/D)), with D the mean of the cycle's
    /// calls and capacity, so 17√D states above the highest backlog they are under 1e-13.
    /// </summary>
    public static GeometricTail Of(SlotLoad[] loads, int[] cars, double utilisation)
    {
        var backlog = 0.0;
        var highestBacklog = 0.0;
        var meanEvents = 0.0;

        // Twice round, as a backlog may pass the cycle's end. So D is a quarter of the calls and capacity met.
        for (var i = 0; i < 2 * loads.Length; i++)
        {
            var slot = loads[i % loads.Length];
            var capacity = cars[i % loads.Length] * slot.ServiceRate;
            backlog = Math.Max(0, backlog + ((slot.CarRate - capacity) * slot.Hours));
            highestBacklog = Math.Max(highestBacklog, backlog);
            meanEvents += ((slot.CarRate * slot.MostCars) + capacity) * slot.Hours / 4;
        }

        var state = (int)(
            cars.Max() + highestBacklog + (Spreads * Math.Sqrt(meanEvents)) + (SpareStates * loads[0].MostCars)
        );
        return new GeometricTail(BirthDeathKernel.BlockEnd(state), loads[0].Mix?.TailRatio(utilisation) ?? utilisation);
    }
}
