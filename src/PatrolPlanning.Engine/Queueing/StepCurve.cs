using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A measure through one step: a polynomial in x, by rising power, as x runs from −1 to 1.</summary>
internal readonly struct StepCurve(double[] terms)
{
    private const int Samples = 16;
    private const int Halvings = 24;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double x)
    {
        var value = 0.0;
        for (var power = terms.Length - 1; power >= 0; power--)
            value = (value * x) + terms[power];
        return value;
    }

    /// <summary>The highest of its ends and of the places where it turns from rising to falling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Highest()
    {
        var highest = Math.Max(At(-1), At(1));
        var wasRising = Rises(-1);
        for (var sample = 1; sample <= Samples; sample++)
        {
            var x = (2.0 * sample / Samples) - 1;
            var rises = Rises(x);
            if (wasRising && !rises)
                highest = Math.Max(highest, At(Turn(x - (2.0 / Samples), x)));
            wasRising = rises;
        }

        return highest;
    }

    private double Turn(double rising, double falling)
    {
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (rising + falling) / 2;
            if (Rises(middle))
                rising = middle;
            else
                falling = middle;
        }

        return rising;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rises(double x)
    {
        var slope = 0.0;
        for (var power = terms.Length - 1; power >= 1; power--)
            slope = (slope * x) + (power * terms[power]);
        return slope > 0;
    }
}
