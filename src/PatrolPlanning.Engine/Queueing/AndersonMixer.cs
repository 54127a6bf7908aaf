using MathNet.Numerics.LinearAlgebra;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// Anderson acceleration (Walker and Ni, 2011) of the map from a cycle's start to its end, for queues so near
/// saturation that plain cycling crawls. It only proposes starts: one is accepted when a real cycle returns to it.
/// </summary>
internal sealed class AndersonMixer(GeometricTail tail)
{
    private const int Depth = 24;

    /// <summary>A change with less than this share outside the history's span would only add rounding noise.</summary>
    private const double LeastNewShare = 1e-7;

    // Changes of the residual, kept orthonormal, each with the change of the end state that goes with it.
    private readonly List<(Vector<double> Residual, Vector<double> End)> history = [];
    private (Vector<double> Residual, Vector<double> End)? last;

    public Occupancy Next(Occupancy start, Occupancy end, QueueMeter meter)
    {
        meter.Spend(QueueCost.OfMixing(tail.State + 1, history.Count));
        var reached = Dense(end);
        var residual = reached - Dense(start);
        if (history.Count == Depth)
            history.Clear();
        if (last is { } before)
            Remember(residual - before.Residual, reached - before.End);
        last = (residual, reached);

        var mixed = history.Aggregate(reached, (sum, past) => sum - (past.Residual.DotProduct(residual) * past.End));
        return Occupancy.Normalised(0, mixed.PointwiseMaximum(0).ToArray(), tail.Ratio);
    }

    private void Remember(Vector<double> residual, Vector<double> end)
    {
        var size = residual.L2Norm();
        foreach (var past in history)
        {
            var share = past.Residual.DotProduct(residual);
            residual -= share * past.Residual;
            end -= share * past.End;
        }

        var left = residual.L2Norm();
        if (left > LeastNewShare * size)
            history.Add((residual / left, end / left));
        else
            history.Clear();
    }

    private Vector<double> Dense(Occupancy state)
    {
        var total = state.Mass.Sum();
        return Vector<double>.Build.Dense(tail.State + 1, calls => state[calls] / total);
    }
}
