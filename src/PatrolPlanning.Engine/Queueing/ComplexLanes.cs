using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>A complex number for each pole. Always four, so that every processor gives the same bits.</summary>
internal readonly struct ComplexLanes(Vector256<double> real, Vector256<double> imaginary)
{
    public readonly Vector256<double> Real = real;
    public readonly Vector256<double> Imaginary = imaginary;

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Of(double real) => new(Vector256.Create(real), Vector256<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes left, ComplexLanes right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes left, double right) =>
        new(left.Real * right, left.Imaginary * right);

    /// <summary>This, plus a product.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Plus(ComplexLanes left, ComplexLanes right) =>
        new(
            Fused(left.Real, right.Real, Fused(-left.Imaginary, right.Imaginary, Real)),
            Fused(left.Imaginary, right.Real, Fused(left.Real, right.Imaginary, Imaginary))
        );

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Reciprocal()
    {
        var scale = Vector256<double>.One / Fused(Real, Real, Imaginary * Imaginary);
        return new ComplexLanes(Real * scale, -Imaginary * scale);
    }

    /// <summary>The real part of the sum of the four products.</summary>
    [MethodImpl(AggressiveInlining)]
    public double RealDot(ComplexLanes other)
    {
        var products = Fused(Real, other.Real, -Imaginary * other.Imaginary);
        var pairs = products.GetLower() + products.GetUpper();
        return pairs[0] + pairs[1];
    }

    /// <summary>Whether the two differ by no more than their last bit, in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsAlmost(ComplexLanes other)
    {
        const double LastBit = 2.3e-16;
        var difference = Vector256.Abs(Real - other.Real) + Vector256.Abs(Imaginary - other.Imaginary);
        return Vector256.LessThanOrEqualAll(difference, (Vector256.Abs(Real) + Vector256.Abs(Imaginary)) * LastBit);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Fused(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.FusedMultiplyAdd(left, right, addend);
}
