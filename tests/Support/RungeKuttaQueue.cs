using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace PatrolPlanning.Tests.Support;

/// <summary>The report's own method (equations 6, Appendix B) through Math.NET. It shares no code with the engine's queue.</summary>
internal static class RungeKuttaQueue
{
    /// <summary>The distribution at each of <paramref name="steps"/> + 1 even moments of each slot, after a warm-up of that many slots.</summary>
    public static Vector<double>[][] Solve(Plan plan, IReadOnlyList<int> cars, int states, int steps, int warmUp)
    {
        var state = Vector<double>.Build.Dense(states, calls => calls == 0 ? 1 : 0);
        var slots = new Vector<double>[cars.Count][];
        for (var i = -warmUp; i < cars.Count; i++)
        {
            var slot = ((i % cars.Count) + cars.Count) % cars.Count;
            var interval = slot * plan.Demand.CallsPerHour.Count / cars.Count;
            double calls = plan.Demand.CallsPerHour[interval],
                service = 60 / plan.Demand.ServiceMinutes[interval % plan.Demand.ServiceMinutes.Count];
            slots[slot] = RungeKutta.FourthOrder(state, 0, plan.SlotMinutes / 60.0, steps + 1, (_, p) =>
            {
                var change = new double[states];
                for (var j = 1; j < states; j++)
                {
                    var upward = (calls * p.At(j - 1)) - (Math.Min(j, cars[slot]) * service * p.At(j));
                    change[j] += upward;
                    change[j - 1] -= upward;
                }

                return Vector<double>.Build.Dense(change);
            });
            state = slots[slot][^1];
        }

        return slots;
    }

    public static double[] Over(Vector<double>[] moments, Func<int, double> weight)
    {
        var weights = Vector<double>.Build.Dense(moments[0].Count, weight);
        return Array.ConvertAll(moments, weights.DotProduct);
    }

    /// <summary>Simpson's rule.</summary>
    public static double Average(double[] values) =>
        values
            .Select(
                (value, i) =>
                    value
                    * (
                        i == 0 || i == values.Length - 1 ? 1
                        : i % 2 == 1 ? 4
                        : 2
                    )
            )
            .Sum() / (3 * (values.Length - 1));
}
