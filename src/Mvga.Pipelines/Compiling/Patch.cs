using System.Numerics;
using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>The polynomial that stands in for a fit on one cell. Curves and surfaces have quicker kinds.</summary>
internal class Patch(PowerSeries series)
{
    public PowerSeries Series { get; } = series;

    /// <summary>The quickest kind of patch for a series, or null if a smaller cell would be much quicker.</summary>
    public static Patch? For(PowerSeries series) =>
        series.Center.Length switch
        {
            1 => CurvePatch.Holds(series) ? new CurvePatch(series) : null,
            2 => SurfacePatch.Holds(series) ? new SurfacePatch(series) : null,
            _ => new Patch(series),
        };

    public virtual double Value(ReadOnlySpan<double> point) => Series.Value(point);

    /// <summary>Writes the gradient, and returns the value.</summary>
    public virtual double Gradient(ReadOnlySpan<double> point, Span<double> gradient) =>
        Series.Gradient(point, gradient);

    /// <summary>Writes the values at some rows of the columns of coordinates.</summary>
    public virtual void Values(double[][] columns, ReadOnlySpan<int> rows, double[] values)
    {
        Span<Vector<double>> points = stackalloc Vector<double>[columns.Length];
        for (int first = 0; first < rows.Length; first += Vector<double>.Count)
        {
            Gather(columns, rows[first..], points);
            Scatter(Series.Values(points), rows[first..], values);
        }
    }

    /// <summary>Writes the values, and then the slopes along each axis, at some rows of the columns.</summary>
    public virtual void Gradients(double[][] columns, ReadOnlySpan<int> rows, double[][] layers)
    {
        Span<Vector<double>> points = stackalloc Vector<double>[columns.Length];
        Span<Vector<double>> slopes = stackalloc Vector<double>[columns.Length];
        for (int first = 0; first < rows.Length; first += Vector<double>.Count)
        {
            Gather(columns, rows[first..], points);
            Scatter(Series.Gradients(points, slopes), rows[first..], layers[0]);
            for (int axis = 0; axis < slopes.Length; axis++)
            {
                Scatter(slopes[axis], rows[first..], layers[axis + 1]);
            }
        }
    }

    /// <summary>Puts the first rows in the lanes. If they are too few, the last is repeated.</summary>
    private static void Gather(double[][] columns, ReadOnlySpan<int> rows, Span<Vector<double>> points)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (int axis = 0; axis < columns.Length; axis++)
        {
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = columns[axis][rows[Math.Min(lane, rows.Length - 1)]];
            }

            points[axis] = new Vector<double>(lanes);
        }
    }

    private static void Scatter(Vector<double> lanes, ReadOnlySpan<int> rows, double[] target)
    {
        for (int lane = 0; lane < Math.Min(rows.Length, Vector<double>.Count); lane++)
        {
            target[rows[lane]] = lanes[lane];
        }
    }
}
