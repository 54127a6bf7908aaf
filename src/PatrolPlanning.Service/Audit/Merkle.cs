using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace PatrolPlanning.Service.Audit;

/// <summary>The leaves from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct LeafRange(long First, long End)
{
    public long Count => End - First;

    /// <summary>The whole subtrees that make up this range, largest first: at most one for each bit of its count.</summary>
    public IEnumerable<LeafRange> Subtrees()
    {
        for (var first = First; first < End; )
            yield return new LeafRange(first, first += 1L << BitOperations.Log2((ulong)(End - first)));
    }

    public (LeafRange Left, LeafRange Right) Split()
    {
        var middle = First + (1L << BitOperations.Log2((ulong)Count - 1));
        return (new LeafRange(First, middle), new LeafRange(middle, End));
    }
}

/// <summary>Merkle trees as RFC 6962 section 2.1 defines them. A proof is a list of ranges, so storage is asked once for all its hashes.</summary>
internal static class Merkle
{
    public static byte[] Leaf(string text) => Leaf(Encoding.UTF8.GetBytes(text));

    public static byte[] Leaf(ReadOnlySpan<byte> data) => SHA256.HashData([0, .. data]);

    public static byte[] Node(byte[] left, byte[] right) => SHA256.HashData([1, .. left, .. right]);

    /// <summary>The hash of a range, from those of its whole subtrees.</summary>
    public static byte[] Join(IEnumerable<byte[]> subtrees) =>
        subtrees.Reverse().Aggregate((byte[]?)null, (right, left) => right is null ? left : Node(left, right))
        ?? SHA256.HashData([]);

    public static List<LeafRange> InclusionPath(long index, long size)
    {
        var path = new List<LeafRange>();
        for (var range = new LeafRange(0, size); range.Count > 1; )
        {
            var (left, right) = range.Split();
            path.Insert(0, index < left.End ? right : left);
            range = index < left.End ? left : right;
        }

        return path;
    }

    public static List<LeafRange> ConsistencyPath(long earlier, long size)
    {
        var (path, range) = (new List<LeafRange>(), new LeafRange(0, size));
        while (earlier > 0 && range.End != earlier)
        {
            var (left, right) = range.Split();
            path.Insert(0, earlier <= left.End ? right : left);
            range = earlier <= left.End ? left : right;
        }

        if (range.First > 0)
            path.Insert(0, range);
        return path;
    }

    public static bool Includes(byte[] root, long size, long index, byte[] leaf, IReadOnlyList<byte[]> proof)
    {
        if (index < 0 || index >= size || InclusionPath(index, size) is var path && path.Count != proof.Count)
            return false;
        return path.Zip(proof)
            .Aggregate(leaf, (hash, step) =>
                step.First.First < index ? Node(step.Second, hash) : Node(hash, step.Second)
            )
            .AsSpan()
            .SequenceEqual(root);
    }

    /// <summary>True if the earlier tree is the start of the later one.</summary>
    public static bool Extends(byte[] root, long size, byte[] earlierRoot, long earlier, IReadOnlyList<byte[]> proof)
    {
        if (earlier < 0 || earlier > size || ConsistencyPath(earlier, size) is var path && path.Count != proof.Count)
            return false;
        if (earlier == 0)
            return earlierRoot.AsSpan().SequenceEqual(Join([]));

        // The proof starts with the earlier tree's last subtree, unless that is the whole earlier tree.
        var seeded = path.Count > 0 && path[0].End == earlier;
        byte[] before = seeded ? proof[0] : earlierRoot,
            after = before;
        foreach (var (range, hash) in path.Zip(proof).Skip(seeded ? 1 : 0))
            (before, after) =
                range.First < earlier ? (Node(hash, before), Node(hash, after)) : (before, Node(after, hash));
        return before.AsSpan().SequenceEqual(earlierRoot) && after.AsSpan().SequenceEqual(root);
    }
}

/// <summary>The right edge of a growing tree: all that is needed to add a leaf or give the root.</summary>
internal sealed class MerkleFrontier(long size, List<byte[]> subtrees)
{
    public long Size { get; private set; } = size;

    public byte[] Root => Merkle.Join(subtrees);

    /// <summary>Gives the hashes of the whole subtrees that end at this leaf, from the leaf up, end to end.</summary>
    public byte[] Add(byte[] leaf)
    {
        var (hash, completed) = (leaf, leaf.ToList());
        for (var below = Size++; (below & 1) == 1; below >>= 1)
        {
            completed.AddRange(hash = Merkle.Node(subtrees[^1], hash));
            subtrees.RemoveAt(subtrees.Count - 1);
        }

        subtrees.Add(hash);
        return [.. completed];
    }
}
