using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// <see cref="BirthDeathKernel.Step"/> for calls that raise the state by 1, 2, 3 …, with one more fused multiply-add
/// for each.
/// <c>from</c> and <c>to</c> have an empty cell for each rise before their states, and one after.
/// </summary>
internal static class BandedKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Step(
        double[] from,
        double[] to,
        double[] births,
        double[] stay,
        double[] death,
        double[] end,
        double endWeight,
        double[] average,
        double averageWeight
    )
    {
        ref var source = ref MemoryMarshal.GetArrayDataReference(from);
        ref var target = ref MemoryMarshal.GetArrayDataReference(to);
        ref var stays = ref MemoryMarshal.GetArrayDataReference(stay);
        ref var deaths = ref MemoryMarshal.GetArrayDataReference(death);
        ref var ends = ref MemoryMarshal.GetArrayDataReference(end);
        ref var averages = ref MemoryMarshal.GetArrayDataReference(average);
        var dust = new Vector<double>(BirthDeathKernel.Dust);
        var toEnd = new Vector<double>(endWeight);
        var toAverage = new Vector<double>(averageWeight);
        for (nuint j = 0; j < (nuint)stay.Length; j += (nuint)Vector<double>.Count)
        {
            var at = j + (nuint)births.Length;
            var here = Vector.LoadUnsafe(ref source, at);
            Vector.FusedMultiplyAdd(here, toEnd, Vector.LoadUnsafe(ref ends, j)).StoreUnsafe(ref ends, j);
            Vector.FusedMultiplyAdd(here, toAverage, Vector.LoadUnsafe(ref averages, j)).StoreUnsafe(ref averages, j);

            var next = Vector.FusedMultiplyAdd(here, Vector.LoadUnsafe(ref stays, j), dust);
            for (var rise = 1; rise <= births.Length; rise++)
                next = Vector.FusedMultiplyAdd(
                    Vector.LoadUnsafe(ref source, at - (nuint)rise),
                    new Vector<double>(births[rise - 1]),
                    next
                );
            next = Vector.FusedMultiplyAdd(
                Vector.LoadUnsafe(ref source, at + 1),
                Vector.LoadUnsafe(ref deaths, j),
                next
            );
            next.StoreUnsafe(ref target, at);
        }
    }
}
