using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Simulation;

/// <summary>The moments at which the busy cars come free, as a heap that can also give up any one of them.</summary>
internal sealed class BusyCars(int most)
{
    private readonly (double Free, int Priority)[] heap = new (double, int)[most + 1];

    public int Count { get; private set; }

    public double Next => Count > 0 ? heap[0].Free : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double free, int priority) => Rise(Count++, (free, priority));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Free, int Priority) RemoveAt(int place)
    {
        var (removed, last) = (heap[place], heap[--Count]);
        for (int child; (child = (2 * place) + 1) < Count; place = child)
        {
            child += child + 1 < Count && heap[child + 1].Free < heap[child].Free ? 1 : 0;
            heap[place] = heap[child];
        }

        if (place < Count)
            Rise(place, last);
        return removed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int place, (double Free, int Priority) car)
    {
        for (; place > 0 && heap[(place - 1) / 2].Free > car.Free; place = (place - 1) / 2)
            heap[place] = heap[(place - 1) / 2];
        heap[place] = car;
    }
}
