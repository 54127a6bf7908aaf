using System.Numerics;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>The leaves from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct LeafRange(long First, long End)
{
    public long Count => End - First;

    /// <summary>
    /// The whole subtrees that make up this range, largest first: at most one for each bit of its count.
    /// </summary>
    public IEnumerable<LeafRange> Subtrees()
    {
        var first = First;
        while (first < End)
        {
            var subtree = new LeafRange(first, first + LargestPowerOfTwoIn(End - first));
            yield return subtree;
            first = subtree.End;
        }
    }

    public (LeafRange Left, LeafRange Right) Split()
    {
        var middle = First + LargestPowerOfTwoIn(Count - 1);
        return (new LeafRange(First, middle), new LeafRange(middle, End));
    }

    private static long LargestPowerOfTwoIn(long count) => 1L << BitOperations.Log2((ulong)count);
}
