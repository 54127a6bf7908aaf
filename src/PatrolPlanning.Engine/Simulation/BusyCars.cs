using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>A car on a call, which comes free when the work clock reads <paramref name="Free"/>.</summary>
internal readonly record struct BusyCar(double Free, int Priority);

/// <summary>The busy cars, as a heap by the moment they come free that can also give up any one of them.</summary>
internal sealed class BusyCars(int most)
{
    private readonly BusyCar[] heap = new BusyCar[most + 1];

    public int Count { get; private set; }

    public double Next => Count > 0 ? heap[0].Free : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double free, int priority)
    {
        Rise(Count, new BusyCar(free, priority));
        Count++;
    }

    /// <summary>The gap sinks to a leaf, and the heap's last car rises from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BusyCar RemoveAt(int place)
    {
        var removed = heap[place];
        Count--;
        var last = heap[Count];
        for (var child = FirstChild(place); child < Count; child = FirstChild(place))
        {
            // Added and not branched on, because a processor cannot predict which child is sooner.
            var secondIsSooner = child + 1 < Count && heap[child + 1].Free < heap[child].Free;
            child += secondIsSooner ? 1 : 0;
            heap[place] = heap[child];
            place = child;
        }

        if (place < Count)
            Rise(place, last);
        return removed;
    }

    private static int FirstChild(int place) => (2 * place) + 1;

    private static int Parent(int place) => (place - 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int place, BusyCar car)
    {
        while (place > 0 && heap[Parent(place)].Free > car.Free)
        {
            heap[place] = heap[Parent(place)];
            place = Parent(place);
        }

        heap[place] = car;
    }
}
