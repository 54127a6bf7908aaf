using System.Runtime.Intrinsics;

namespace PatrolPlanning.Engine.Queueing;

/// <summary>
/// Radau IIA collocation at eight points, in partial fractions. A step h of p′ = Qp solves (θ − hQ)·y = hQp at four
/// complex poles θ, and any moment of the step is p plus the real part of a weighted sum of the four y. The end is
/// the (7, 8) Padé approximant of the exponential, which has order 15 and is stable at any step.
/// </summary>
internal static class RadauRule
{
    public const int Degree = 8;
    private const int NewtonSteps = 6;

    /// <summary>128·(P₈ − P₇) of Legendre's polynomials, by rising power of x. The step runs from −1 to 1.</summary>
    private static readonly decimal[] Nodes = [35, 280, -1260, -2520, 6930, 5544, -12012, -3432, 6435];

    /// <summary>Close enough for Newton's method. The other four poles are the conjugates.</summary>
    private static readonly Precise[] RoughPoles =
    [
        new(10.169m, 1.649m),
        new(9.406m, 4.969m),
        new(7.739m, 8.371m),
        new(4.685m, 12.011m),
    ];

    private static readonly Precise[] Roots = Array.ConvertAll(RoughPoles, Refined);
    private static readonly Precise[][] Weights = Array.ConvertAll(Roots, WeightOf);

    public static readonly ComplexLanes Poles = Lanes(Roots);

    /// <summary>The weights at moment x, by rising power of x.</summary>
    public static readonly ComplexLanes[] ByPower =
    [
        .. Enumerable.Range(0, Degree + 1).Select(power => Summed(other => other == power ? 1 : 0)),
    ];

    public static readonly ComplexLanes End = Summed(_ => 1);
    public static readonly ComplexLanes Mean = Summed(power => power % 2 == 0 ? 1m / (power + 1) : 0);

    /// <summary>N(x, z) = Σ zʲ·M⁽⁸⁻ʲ⁾(x) by j and then by power of x. The collocation is N(x, z) / N(−1, z).</summary>
    private static decimal[][] Numerator()
    {
        var rows = new decimal[Degree + 1][];
        rows[Degree] = Nodes;
        for (var j = Degree - 1; j >= 0; j--)
        {
            rows[j] = new decimal[Degree + 1];
            for (var power = 0; power < Degree; power++)
                rows[j][power] = 2 * (power + 1) * rows[j + 1][power + 1];
        }

        return rows;
    }

    private static (Precise Value, Precise Slope) Denominator(Precise z) =>
        Polynomial(Array.ConvertAll(Numerator(), row => Polynomial(row, new Precise(-1, 0)).Value.Real), z);

    private static (Precise Value, Precise Slope) Polynomial(decimal[] terms, Precise z)
    {
        Precise value = default;
        Precise slope = default;
        for (var power = terms.Length - 1; power >= 0; power--)
        {
            slope = (slope * z) + value;
            value = (value * z) + new Precise(terms[power], 0);
        }

        return (value, slope);
    }

    private static Precise Refined(Precise pole)
    {
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (value, slope) = Denominator(pole);
            pole += value / slope * new Precise(-1, 0);
        }

        return pole;
    }

    /// <summary>Twice the residue, which stands for the conjugate pole too.</summary>
    private static Precise[] WeightOf(Precise pole)
    {
        var divisor = pole * Denominator(pole).Slope * new Precise(-0.5m, 0);
        var rows = Numerator();
        var weights = new Precise[Degree + 1];
        for (var power = 0; power <= Degree; power++)
            weights[power] = Polynomial(Array.ConvertAll(rows, row => row[power]), pole).Value / divisor;
        return weights;
    }

    private static ComplexLanes Summed(Func<int, decimal> factorOf)
    {
        var sums = new Precise[Weights.Length];
        for (var pole = 0; pole < sums.Length; pole++)
        {
            for (var power = 0; power <= Degree; power++)
                sums[pole] += Weights[pole][power] * new Precise(factorOf(power), 0);
        }

        return Lanes(sums);
    }

    private static ComplexLanes Lanes(Precise[] values) =>
        new(
            Vector256.Create(Array.ConvertAll(values, value => (double)value.Real)),
            Vector256.Create(Array.ConvertAll(values, value => (double)value.Imaginary))
        );

    /// <summary>A complex number of 28 digits. The weights nearly cancel, so doubles would lose too many.</summary>
    private readonly record struct Precise(decimal Real, decimal Imaginary)
    {
        public static Precise operator +(Precise a, Precise b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        public static Precise operator *(Precise a, Precise b) =>
            new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

        public static Precise operator /(Precise a, Precise b)
        {
            // Scaled first, since the square of a large divisor would overflow.
            var size = Math.Abs(b.Real) + Math.Abs(b.Imaginary);
            var conjugate = new Precise(b.Real / size, -b.Imaginary / size);
            var product = a * conjugate;
            var divisor = (b * conjugate).Real;
            return new Precise(product.Real / divisor, product.Imaginary / divisor);
        }
    }
}
