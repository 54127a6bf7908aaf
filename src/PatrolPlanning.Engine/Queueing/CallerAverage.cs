namespace PatrolPlanning.Engine.Queueing;

/// <summary>A value's average over all callers: each slot counts by its calls.</summary>
internal static class CallerAverage
{
    /// <summary>Stands in for the calls of a cycle that has none, whose average is then 0.</summary>
    private const double NoCalls = 1e-300;

    public static double Of(IEnumerable<(double CallRate, double Value)> slots)
    {
        var weighted = 0.0;
        var calls = 0.0;
        foreach (var slot in slots)
        {
            weighted += slot.CallRate * slot.Value;
            calls += slot.CallRate;
        }

        return weighted / Math.Max(NoCalls, calls);
    }

    public static double Of(SlotLoad[] loads, double[] values) => Of(loads.Select(load => load.CallRate).Zip(values));
}
