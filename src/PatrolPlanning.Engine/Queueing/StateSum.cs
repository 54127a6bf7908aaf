using System.Buffers;
using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A sum of distributions over a range of states that grows as needed. Its memory is pooled.</summary>
internal sealed class StateSum : IDisposable
{
    private double[] cells = [];

    // The state that the first cell stands for.
    private int origin;

    public int Low { get; private set; }

    public int High { get; private set; } = -1;

    public Span<double> Mass => cells.AsSpan(Low - origin, High - Low + 1);

    public double this[int calls] => calls >= Low && calls <= High ? cells[calls - origin] : 0;

    public void Set(int low, ReadOnlySpan<double> mass)
    {
        if (cells.Length < mass.Length)
            Replace(ArrayPool<double>.Shared.Rent(mass.Length));
        mass.CopyTo(cells);
        origin = low;
        Low = low;
        High = low + mass.Length - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int low, ReadOnlySpan<double> mass, double share)
    {
        Cover(low, low + mass.Length - 1);
        var sums = cells.AsSpan(low - origin, mass.Length);
        for (var j = 0; j < sums.Length; j++)
            sums[j] += share * mass[j];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Deviation) Moments()
    {
        var mass = Mass;
        var total = 0.0;
        var first = 0.0;
        var second = 0.0;
        for (var j = 0; j < mass.Length; j++)
        {
            total += mass[j];
            first += mass[j] * j;
            second += mass[j] * j * j;
        }

        var mean = first / total;
        return (Low + mean, Math.Sqrt(Math.Max(0, (second / total) - (mean * mean))));
    }

    /// <summary>Far from the mass a stride's error may leave a state just under 0, which is taken as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Occupancy ToOccupancy(GeometricTail tail)
    {
        foreach (ref var value in Mass)
            value = value > 0 ? value : 0;
        return Occupancy.Normalised(Low, Mass, High == tail.State ? tail.Ratio : 0);
    }

    public void Dispose() => Replace([]);

    private void Cover(int low, int high)
    {
        var isEmpty = High < Low;
        if (!isEmpty)
        {
            low = Math.Min(low, Low);
            high = Math.Max(high, High);
        }

        if (low < origin || high - origin >= cells.Length)
        {
            var count = high - low + 1;
            var wider = ArrayPool<double>.Shared.Rent(2 * count);
            var widerOrigin = low - (count / 2);
            if (!isEmpty)
                Mass.CopyTo(wider.AsSpan(Low - widerOrigin));
            Replace(wider);
            origin = widerOrigin;
        }

        cells.AsSpan(low - origin, (isEmpty ? high + 1 : Low) - low).Clear();
        if (!isEmpty)
            cells.AsSpan(High + 1 - origin, high - High).Clear();
        Low = low;
        High = high;
    }

    private void Replace(double[] others)
    {
        ArrayPool<double>.Shared.Return(cells);
        cells = others;
    }
}
