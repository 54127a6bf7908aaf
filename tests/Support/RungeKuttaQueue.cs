using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace PatrolPlanning.Tests.Support;

/// <summary>
/// The report's own method (equations 6, Appendix B) through Math.NET. It shares no code with the engine's queue.
/// </summary>
internal static class RungeKuttaQueue
{
    /// <summary>
    /// The distribution at <paramref name="steps"/> + 1 even moments of each slot, after starting empty
    /// <paramref name="warmUp"/> slots before the cycle.
    /// </summary>
    public static Vector<double>[][] Solve(Plan plan, IReadOnlyList<int> cars, int states, int steps, int warmUp)
    {
        var state = Vector<double>.Build.Dense(states, calls => calls == 0 ? 1 : 0);
        var slots = new Vector<double>[cars.Count][];
        for (var i = -warmUp; i < cars.Count; i++)
        {
            var slot = ((i % cars.Count) + cars.Count) % cars.Count;
            var interval = slot * plan.Demand.CallsPerHour.Count / cars.Count;
            var callRate = plan.Demand.CallsPerHour[interval];
            var serviceRate = 60 / plan.Demand.ServiceMinutes[interval % plan.Demand.ServiceMinutes.Count];
            slots[slot] = RungeKutta.FourthOrder(state, 0, plan.SlotMinutes / 60.0, steps + 1, (_, chances) =>
                Derivative(chances, callRate, serviceRate, cars[slot])
            );
            state = slots[slot][^1];
        }

        return slots;
    }

    /// <summary>At each moment, the mean of a weight on the number of calls in the system.</summary>
    public static double[] Over(Vector<double>[] moments, Func<int, double> weight)
    {
        var weights = Vector<double>.Build.Dense(moments[0].Count, weight);
        return Array.ConvertAll(moments, weights.DotProduct);
    }

    /// <summary>Simpson's rule.</summary>
    public static double Average(double[] values)
    {
        var steps = values.Length - 1;
        int Weight(int i)
        {
            if (i == 0 || i == steps)
                return 1;
            return i % 2 == 1 ? 4 : 2;
        }

        return values.Select((value, i) => value * Weight(i)).Sum() / (3 * steps);
    }

    private static Vector<double> Derivative(Vector<double> chances, double callRate, double serviceRate, int cars)
    {
        var change = new double[chances.Count];
        for (var j = 1; j < change.Length; j++)
        {
            var upward = (callRate * chances.At(j - 1)) - (Math.Min(j, cars) * serviceRate * chances.At(j));
            change[j] += upward;
            change[j - 1] -= upward;
        }

        return Vector<double>.Build.Dense(change);
    }
}
