using System.Buffers;
using System.Runtime.CompilerServices;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// A step of one length over one range of states, by <see cref="RadauRule"/>. The matrix θ − hQ has one band above
/// its diagonal and one below for each car that a call may take. Its columns are diagonally dominant, so it is
/// factorised without pivoting.
/// </summary>
internal sealed class RadauStep : IDisposable
{
    private readonly int cars;
    private readonly double endingsPerCar;

    // The calls in a step that take 1, 2, 3 … cars, and those that take more than 0, 1, 2 … cars.
    private readonly double[] rises;
    private readonly double[] risesOver;
    private readonly ComplexLanes[] reciprocals;
    private readonly ComplexLanes[] solved;

    public RadauStep(SlotLoad slot, int cars, KeptStates kept, double hours)
    {
        this.cars = cars;
        Kept = kept;
        Hours = hours;
        endingsPerCar = slot.ServiceRate * hours;
        rises = Array.ConvertAll(slot.Mix?.Cars ?? [1], share => share * slot.CallRate * hours);
        risesOver = [.. rises];
        for (var i = rises.Length - 2; i >= 0; i--)
            risesOver[i] += risesOver[i + 1];
        reciprocals = ArrayPool<ComplexLanes>.Shared.Rent(kept.Count);
        solved = ArrayPool<ComplexLanes>.Shared.Rent(kept.Count);
        Factorise();
    }

    public KeptStates Kept { get; }

    public double Hours { get; }

    /// <summary>The states whose pivots had to be worked out.</summary>
    public int Factorised { get; private set; }

    /// <summary>From here up, <see cref="FallsTo"/> no longer changes.</summary>
    private int AllBusyFrom => cars - Kept.Low - 1;

    /// <summary>The top state either keeps its births, or is fed from a geometric tail above it.</summary>
    private double ReturnsToTop => Kept.TailRatio > 0 ? Kept.TailRatio * FallsTo(Kept.Count - 1) : risesOver[0];

    /// <summary>Writes the state at the step's end, and its mean over the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<double> start, Span<double> end, Span<double> mean)
    {
        if (rises.Length == 1)
            EliminateOneCar(start);
        else
            Eliminate(start);

        var toEnd = RadauRule.End;
        var toMean = RadauRule.Mean;
        var ys = solved.AsSpan(0, start.Length);
        var factors = reciprocals.AsSpan(0, start.Length);
        var allBusy = AllBusyFrom;
        var falls = endingsPerCar * cars;
        var above = default(ComplexLanes);
        for (var j = start.Length - 1; j >= 0; j--)
        {
            if (j < allBusy)
                falls = FallsTo(j);
            above = ys[j].Plus(factors[j] * falls, above);
            ys[j] = above;
            end[j] = start[j] + toEnd.RealDot(above);
            mean[j] = start[j] + toMean.RealDot(above);
        }
    }

    /// <summary>A weighted sum of the states through the step last taken, which began at this state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepCurve CurveOf(double[] weights, ReadOnlySpan<double> start)
    {
        var sum = default(ComplexLanes);
        var ys = solved.AsSpan(0, weights.Length);
        for (var j = 0; j < weights.Length; j++)
            sum += ys[j] * weights[j];

        var terms = new double[RadauRule.Degree + 1];
        for (var power = 0; power < terms.Length; power++)
            terms[power] = RadauRule.ByPower[power].RealDot(sum);
        terms[0] += BirthDeathKernel.Dot(weights, start);
        return new StepCurve(terms);
    }

    public void Dispose()
    {
        ArrayPool<ComplexLanes>.Shared.Return(reciprocals);
        ArrayPool<ComplexLanes>.Shared.Return(solved);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FallsTo(int j) => endingsPerCar * Math.Min(Kept.Low + j + 1, cars);

    /// <summary>
    /// Each pivot is built from its column's sum, as Grassmann, Taksar and Heyman do. Taking it from the diagonal
    /// would subtract two numbers as large as the step's calls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise()
    {
        var poles = RadauRule.Poles;
        var calls = ComplexLanes.Of(risesOver[0]);
        var top = Kept.Count - 1;
        Span<ComplexLanes> column = stackalloc ComplexLanes[rises.Length + 1];
        column.Clear();
        var columnSum = default(ComplexLanes);
        var fromBelow = default(ComplexLanes);
        for (var j = 0; j <= top; j++)
        {
            Factorised++;
            var before = columnSum;
            columnSum = poles.Plus(columnSum, fromBelow);
            var underDiagonal = calls;
            if (rises.Length > 1)
            {
                underDiagonal = default;
                for (var i = 0; i < rises.Length; i++)
                {
                    column[i] = ComplexLanes.Of(rises[i]).Plus(column[i + 1], fromBelow);
                    underDiagonal += column[i];
                }
            }

            if (j == top)
                underDiagonal += ComplexLanes.Of(-ReturnsToTop);
            var reciprocal = (columnSum + underDiagonal).Reciprocal();
            reciprocals[j] = reciprocal;
            fromBelow = reciprocal * FallsTo(j);

            // With every car busy the rows are alike, and the pivots soon are too.
            if (j > AllBusyFrom + rises.Length && j < top && columnSum.IsAlmost(before))
            {
                reciprocals.AsSpan(j..top).Fill(reciprocal);
                j = top - 1;
            }
        }
    }

    /// <summary>The upward sweep. hQp is taken as a difference of flows, so that rounding loses no mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(ReadOnlySpan<double> start)
    {
        var calls = risesOver[0];
        var flowIn = 0.0;
        for (var j = 0; j < start.Length; j++)
        {
            var flowOut = calls * start[j];
            var reach = Math.Min(j + 1, risesOver.Length);
            for (var i = 1; i < reach; i++)
                flowOut += risesOver[i] * start[j - i];
            flowOut -= j + 1 < start.Length ? FallsTo(j) * start[j + 1] : ReturnsToTop * start[j];
            var change = flowIn - flowOut + BirthDeathKernel.Dust;
            flowIn = flowOut;

            var reciprocal = reciprocals[j];
            solved[j] = (reciprocal * change).Plus(reciprocal, CarriedUpTo(j));
        }
    }

    /// <summary><see cref="Eliminate"/> where every call takes one car.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateOneCar(ReadOnlySpan<double> start)
    {
        var ys = solved.AsSpan(0, start.Length);
        var factors = reciprocals.AsSpan(0, start.Length);
        var calls = rises[0];
        var allBusy = AllBusyFrom;
        var returnsToTop = ReturnsToTop;
        var falls = FallsTo(0);
        var flowIn = 0.0;
        var below = default(ComplexLanes);
        for (var j = 0; j < start.Length; j++)
        {
            if (j <= allBusy)
                falls = FallsTo(j);
            var flowOut = (calls * start[j]) - (j + 1 < start.Length ? falls * start[j + 1] : returnsToTop * start[j]);
            below = (factors[j] * (flowIn - flowOut + BirthDeathKernel.Dust)).Plus(factors[j] * calls, below);
            ys[j] = below;
            flowIn = flowOut;
        }
    }

    /// <summary>The lower factor's row times the states below. The row is quicker to rebuild than to keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes CarriedUpTo(int j)
    {
        var sum = default(ComplexLanes);
        var carried = default(ComplexLanes);
        for (var rise = Math.Min(j, rises.Length); rise >= 1; rise--)
        {
            var from = j - rise;
            var entry = carried + ComplexLanes.Of(rises[rise - 1]);
            sum = sum.Plus(entry, solved[from]);
            carried = default(ComplexLanes).Plus(entry, reciprocals[from] * FallsTo(from));
        }

        return sum;
    }
}
