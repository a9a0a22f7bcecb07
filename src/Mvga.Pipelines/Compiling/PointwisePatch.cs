using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>A patch that gains nothing from putting several points in the lanes of a vector.</summary>
internal abstract class PointwisePatch(PowerSeries series) : Patch(series)
{
    public override void Values(double[][] columns, ReadOnlySpan<int> rows, double[] values)
    {
        Span<double> point = stackalloc double[columns.Length];
        foreach (int row in rows)
        {
            values[row] = Value(RowOf(columns, row, point));
        }
    }

    public override void Gradients(double[][] columns, ReadOnlySpan<int> rows, double[][] layers)
    {
        Span<double> point = stackalloc double[columns.Length];
        Span<double> gradient = stackalloc double[columns.Length];
        foreach (int row in rows)
        {
            layers[0][row] = Gradient(RowOf(columns, row, point), gradient);
            for (int axis = 0; axis < gradient.Length; axis++)
            {
                layers[axis + 1][row] = gradient[axis];
            }
        }
    }

    private static Span<double> RowOf(double[][] columns, int row, Span<double> point)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = columns[axis][row];
        }

        return point;
    }
}
