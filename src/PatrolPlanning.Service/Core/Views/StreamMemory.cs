using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Marten;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>
/// What one process knows of a store's streams: those it has checked lately, and those in which a read met a fault.
/// It is found by the store, since a session is all that a view's loader is given.
/// </summary>
internal sealed class StreamMemory
{
    private const long MostWeight = 128 * 1024 * 1024;

    private static readonly ConditionalWeakTable<IDocumentStore, StreamMemory> ByStore = [];

    private readonly Lock gate = new();
    private readonly LinkedList<CheckedStream> latestFirst = [];
    private readonly Dictionary<string, LinkedListNode<CheckedStream>> byKey = [];
    private readonly ConcurrentDictionary<string, bool> suspects = [];
    private long weight;

    /// <summary>The streams that the service's own audit check should look at next.</summary>
    public IReadOnlyList<string> Suspects => [.. suspects.Keys];

    public static StreamMemory Of(IDocumentStore store) => ByStore.GetOrCreateValue(store);

    public void Suspect(string key) => suspects[key] = true;

    public void Acquit(string key) => suspects.TryRemove(key, out _);

    /// <summary>As far as it was checked, which is not at all if it is not remembered.</summary>
    public CheckedStream Recall(string key)
    {
        lock (gate)
        {
            if (!byKey.TryGetValue(key, out var node))
                return new CheckedStream(key);

            latestFirst.Remove(node);
            latestFirst.AddFirst(node);
            return node.Value;
        }
    }

    public void Keep(CheckedStream stream)
    {
        lock (gate)
        {
            Forget(stream.Key);

            // Anyone can ask for a stream that does not exist.
            if (stream.Version == 0)
                return;

            byKey[stream.Key] = latestFirst.AddFirst(stream);
            weight += stream.Weight;
            while (weight > MostWeight && latestFirst.Last is { Previous: not null } oldest)
                Forget(oldest.Value.Key);
        }
    }

    public void ForgetAll()
    {
        lock (gate)
        {
            byKey.Clear();
            latestFirst.Clear();
            weight = 0;
        }
    }

    private void Forget(string key)
    {
        if (!byKey.Remove(key, out var node))
            return;

        latestFirst.Remove(node);
        weight -= node.Value.Weight;
    }
}
