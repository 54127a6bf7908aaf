using System.Numerics;
using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// <see cref="Response"/>'s first passage where thousands of jumps fit in the time allowed. After k jumps a call is
/// all but surely served, or all but surely not, except in a band of about 16√k places, and only that is worked out.
/// </summary>
internal static class WidePassage
{
    public const int FewestJumps = 1_000;
    private const double Surely = 1 - 1e-12;
    private const double Hardly = 1e-18;

    /// <summary>The chance of a car in time, by the cars ahead.</summary>
    /// <param name="jumps">The chance that exactly k jumps fall in the time.</param>
    /// <param name="serves">The chance that a jump frees a car.</param>
    /// <param name="stepsIn">The chance that it is a more urgent call.</param>
    /// <param name="carShares">The shares of calls that take 1, 2, 3 … cars.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] InTimeByAhead(
        double[] jumps,
        double serves,
        double stepsIn,
        double[] carShares,
        QueueMeter meter
    )
    {
        var atLeast = new double[jumps.Length + 1];
        for (var k = jumps.Length - 1; k >= 0; k--)
            atLeast[k] = atLeast[k + 1] + jumps[k];

        // served[h] is the chance of a car within k jumps, with h cars still to come free.
        var rises = Array.ConvertAll(carShares, share => share * stepsIn);
        var served = new double[jumps.Length + rises.Length + BirthDeathKernel.Block + 1];
        var next = new double[served.Length];
        var inTime = new double[served.Length];
        served[0] = 1;
        next[0] = 1;
        var first = 1;
        var last = 0;
        for (var k = 1; k < jumps.Length; k++)
        {
            if (served[last] > Hardly)
                last++;

            // Whole blocks, so that every processor works out the same places.
            var end = first + BirthDeathKernel.BlockEnd(last - first) + 1;
            meter.Spend(QueueCost.OfWidePassage(end - first, rises.Length));
            for (var h = first; h < end; h += Vector<double>.Count)
            {
                var chance = new Vector<double>(served, h - 1) * serves;
                for (var more = 0; more < rises.Length; more++)
                    chance += new Vector<double>(served, h + more + 1) * rises[more];
                chance.CopyTo(next, h);
                (new Vector<double>(inTime, h - 1) + (chance * jumps[k])).CopyTo(inTime, h - 1);
            }

            (served, next) = (next, served);
            for (; first <= last && served[first] > Surely; first++)
            {
                served[first] = 1;
                next[first] = 1;
                inTime[first - 1] += atLeast[k + 1];
            }
        }

        return inTime[..jumps.Length];
    }
}
