using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>
/// A patch in two variables. Horner's rule in y runs on the coefficients of all powers of x at once, in four vectors,
/// so that even one point fills the lanes. The lanes are the same on any hardware.
/// </summary>
internal sealed class SurfacePatch : PointwisePatch
{
    /// <summary>The powers of x that a <see cref="Row"/> holds.</summary>
    private const int Width = 16;

    private readonly double _centerX;
    private readonly double _centerY;
    private readonly double _scaleX;
    private readonly double _scaleY;

    /// <summary>A row for each power of y, from the highest down.</summary>
    private readonly Row[] _rows;

    public SurfacePatch(PowerSeries series)
        : base(series)
    {
        _centerX = series.Center[0];
        _centerY = series.Center[1];
        _scaleX = series.Scale[0];
        _scaleY = series.Scale[1];
        double[][] table = [.. Enumerable.Range(0, series.DegreeOf(1) + 1).Select(_ => new double[Width])];
        foreach ((MultiIndex exponents, PowerTerm term) in series.Exponents.Zip(series.Terms))
        {
            table[^(exponents[1] + 1)][exponents[0]] = term.Coefficient;
        }

        _rows = Array.ConvertAll(table, Row.Of);
    }

    public static bool Holds(PowerSeries series) => series.DegreeOf(0) < Width && series.DegreeOf(1) < Width;

    public override double Value(ReadOnlySpan<double> point) => Value(point[0], point[1]);

    public override double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double s = (point[0] - _centerX) * _scaleX;
        var t = Vector256.Create((point[1] - _centerY) * _scaleY);
        Row sum = default;
        Row slope = default;
        foreach (ref readonly Row row in _rows.AsSpan())
        {
            slope = slope.TimesPlus(t, sum);
            sum = sum.TimesPlus(t, row);
        }

        gradient[0] = sum.SlopeAt(s) * _scaleX;
        gradient[1] = slope.At(s) * _scaleY;
        return sum.At(s);
    }

    public override void Values(double[][] columns, ReadOnlySpan<int> rows, double[] values)
    {
        double[] x = columns[0];
        double[] y = columns[1];
        foreach (int row in rows)
        {
            values[row] = Value(x[row], y[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Value(double x, double y)
    {
        var t = Vector256.Create((y - _centerY) * _scaleY);
        Row sum = default;
        foreach (ref readonly Row row in _rows.AsSpan())
        {
            sum = sum.TimesPlus(t, row);
        }

        return sum.At((x - _centerX) * _scaleX);
    }

    /// <summary>The polynomial A(s) + s⁴ B(s) + s⁸ C(s) + s¹² D(s), in which each vector holds a cubic.</summary>
    private readonly record struct Row(
        Vector256<double> A,
        Vector256<double> B,
        Vector256<double> C,
        Vector256<double> D
    )
    {
        public static Row Of(double[] powers) =>
            new(
                Vector256.Create(powers, 0),
                Vector256.Create(powers, 4),
                Vector256.Create(powers, 8),
                Vector256.Create(powers, 12)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Row TimesPlus(Vector256<double> factor, in Row addend) =>
            new(
                Vector256.MultiplyAddEstimate(A, factor, addend.A),
                Vector256.MultiplyAddEstimate(B, factor, addend.B),
                Vector256.MultiplyAddEstimate(C, factor, addend.C),
                Vector256.MultiplyAddEstimate(D, factor, addend.D)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double s) => CubicAt(Folded(s * s * (s * s)), s);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SlopeAt(double s)
        {
            double fourth = s * s * (s * s);
            Vector256<double> cubic = Folded(fourth);
            double within = cubic[1] + (s * ((2 * cubic[2]) + (3 * s * cubic[3])));
            double across = CubicAt(B + (fourth * ((2 * C) + (3 * fourth * D))), s);
            return within + (4 * s * s * s * across);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double CubicAt(Vector256<double> cubic, double s)
        {
            Vector128<double> line = cubic.GetLower() + (s * s * cubic.GetUpper());
            return line[0] + (s * line[1]);
        }

        /// <summary>The one cubic that is left when s⁴ is given a value.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector256<double> Folded(double fourth) => A + (fourth * B) + (fourth * fourth * (C + (fourth * D)));
    }
}
