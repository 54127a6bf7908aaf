using System.Security.Cryptography;
using System.Text;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>
/// Merkle trees as RFC 6962 section 2.1 defines them. A proof is a list of ranges, so storage is asked once for all its
/// hashes.
/// </summary>
internal static class Merkle
{
    public const int HashBytes = SHA256.HashSizeInBytes;

    private const byte LeafMark = 0;
    private const byte NodeMark = 1;

    public static byte[] Leaf(string text) => Leaf(Encoding.UTF8.GetBytes(text));

    public static byte[] Leaf(ReadOnlySpan<byte> data) => SHA256.HashData([LeafMark, .. data]);

    public static byte[] Node(byte[] left, byte[] right) => SHA256.HashData([NodeMark, .. left, .. right]);

    /// <summary>The hash of a range, from those of its whole subtrees.</summary>
    public static byte[] Join(IEnumerable<byte[]> subtrees)
    {
        byte[]? right = null;
        foreach (var left in subtrees.Reverse())
            right = right is null ? left : Node(left, right);

        return right ?? SHA256.HashData([]);
    }

    public static List<LeafRange> InclusionPath(long index, long size)
    {
        var path = new List<LeafRange>();
        var range = new LeafRange(0, size);
        while (range.Count > 1)
        {
            var (left, right) = range.Split();
            path.Insert(0, index < left.End ? right : left);
            range = index < left.End ? left : right;
        }

        return path;
    }

    public static List<LeafRange> ConsistencyPath(long earlier, long size)
    {
        var path = new List<LeafRange>();
        var range = new LeafRange(0, size);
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
        if (index < 0 || index >= size)
            return false;

        var path = InclusionPath(index, size);
        if (path.Count != proof.Count)
            return false;

        var hash = leaf;
        foreach (var (range, sibling) in path.Zip(proof))
            hash = range.First < index ? Node(sibling, hash) : Node(hash, sibling);

        return hash.AsSpan().SequenceEqual(root);
    }

    /// <summary>True if the earlier tree is the start of the later one.</summary>
    public static bool Extends(byte[] root, long size, byte[] earlierRoot, long earlier, IReadOnlyList<byte[]> proof)
    {
        if (earlier < 0 || earlier > size)
            return false;

        var path = ConsistencyPath(earlier, size);
        if (path.Count != proof.Count)
            return false;

        if (earlier == 0)
            return earlierRoot.AsSpan().SequenceEqual(Join([]));

        // The proof starts with the earlier tree's last subtree, unless that is the whole earlier tree.
        var seeded = path.Count > 0 && path[0].End == earlier;
        var before = seeded ? proof[0] : earlierRoot;
        var after = before;
        foreach (var (range, sibling) in path.Zip(proof).Skip(seeded ? 1 : 0))
        {
            var isInEarlierTree = range.First < earlier;
            before = isInEarlierTree ? Node(sibling, before) : before;
            after = isInEarlierTree ? Node(sibling, after) : Node(after, sibling);
        }

        return before.AsSpan().SequenceEqual(earlierRoot) && after.AsSpan().SequenceEqual(root);
    }
}
