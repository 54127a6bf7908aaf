namespace PatrolPlanning.Service.Core.Log;

/// <summary>The right edge of a growing tree: all that is needed to add a leaf or give the root.</summary>
internal sealed class MerkleFrontier(long size, List<byte[]> subtrees)
{
    public long Size { get; private set; } = size;

    public byte[] Root => Merkle.Join(subtrees);

    /// <summary>Gives the hashes of the whole subtrees that end at this leaf, from the leaf up, end to end.</summary>
    public byte[] Add(byte[] leaf)
    {
        var hash = leaf;
        var completed = leaf.ToList();

        // As in adding 1 to a binary number, each trailing one is a subtree that this leaf completes.
        for (var below = Size; long.IsOddInteger(below); below /= 2)
        {
            hash = Merkle.Node(subtrees[^1], hash);
            subtrees.RemoveAt(subtrees.Count - 1);
            completed.AddRange(hash);
        }

        subtrees.Add(hash);
        Size++;
        return [.. completed];
    }
}
