using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>A patch in one variable, by Horner's rule.</summary>
internal sealed class CurvePatch : Patch
{
    /// <summary>Past this degree, Horner's rule costs more than finding a smaller patch.</summary>
    private const int HighestDegree = 12;

    /// <summary>
    /// So many of the lowest powers are summed without a loop, whose branches cost more than they do.
    /// </summary>
    private const int Unrolled = 8;

    private readonly double _center;
    private readonly double _scale;
    private readonly InlineArray8<double> _lowest;

    /// <summary>All coefficients, from the highest power down.</summary>
    private readonly double[] _falling;

    public CurvePatch(PowerSeries series)
        : base(series)
    {
        _center = series.Center[0];
        _scale = series.Scale[0];
        double[] rising = Array.ConvertAll(series.Terms, term => term.Coefficient);
        rising.AsSpan(0, Math.Min(rising.Length, Unrolled)).CopyTo(_lowest);
        _falling = [.. Enumerable.Reverse(rising)];
    }

    public static bool Holds(PowerSeries series) => series.Degree <= HighestDegree;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(double x)
    {
        double t = (x - _center) * _scale;
        double sum = _lowest[7];
        if (_falling.Length > Unrolled)
        {
            sum = 0;
            foreach (double coefficient in _falling.AsSpan(..^(Unrolled - 1)))
            {
                sum = double.MultiplyAddEstimate(sum, t, coefficient);
            }
        }

        sum = double.MultiplyAddEstimate(sum, t, _lowest[6]);
        sum = double.MultiplyAddEstimate(sum, t, _lowest[5]);
        sum = double.MultiplyAddEstimate(sum, t, _lowest[4]);
        sum = double.MultiplyAddEstimate(sum, t, _lowest[3]);
        sum = double.MultiplyAddEstimate(sum, t, _lowest[2]);
        sum = double.MultiplyAddEstimate(sum, t, _lowest[1]);
        return double.MultiplyAddEstimate(sum, t, _lowest[0]);
    }

    public override double Value(ReadOnlySpan<double> point) => Value(point[0]);

    public override void Values(double[][] columns, ReadOnlySpan<int> rows, double[] values)
    {
        double[] x = columns[0];
        foreach (int row in rows)
        {
            values[row] = Value(x[row]);
        }
    }

    /// <summary>Writes the value at every point, a vector at a time.</summary>
    public void Values(ReadOnlySpan<double> x, Span<double> values)
    {
        int row = 0;
        for (; row + Vector<double>.Count <= x.Length; row += Vector<double>.Count)
        {
            Vector<double> t = (new Vector<double>(x[row..]) - Vector.Create(_center)) * _scale;
            Vector<double> sum = Vector<double>.Zero;
            foreach (double coefficient in _falling)
            {
                sum = Vector.MultiplyAddEstimate(sum, t, Vector.Create(coefficient));
            }

            sum.CopyTo(values[row..]);
        }

        for (; row < x.Length; row++)
        {
            values[row] = Value(x[row]);
        }
    }
}
