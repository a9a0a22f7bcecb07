namespace Mvga.Compiling;

/// <summary><see cref="Shape.Contains"/> for a span, with no allocation after the first call on a thread.</summary>
internal static class Membership
{
    [ThreadStatic]
    private static double[]?[]? _buffers;

    public static bool Holds(Shape shape, ReadOnlySpan<double> point) =>
        shape switch
        {
            MappedShape mapped => HoldsImage(mapped, point),
            CombinedShape { Operation: '+' } union => Holds(union.Left, point) || Holds(union.Right, point),
            CombinedShape { Operation: '-' } cut => Holds(cut.Left, point) && !Holds(cut.Right, point),
            CombinedShape common => Holds(common.Left, point) && Holds(common.Right, point),
            LevelSetShape set => Holds(set.Box, point) && set.Function(Buffered(point)) <= 0,
            _ => shape.Contains(Buffered(point)),
        };

    private static bool HoldsImage(MappedShape mapped, ReadOnlySpan<double> point)
    {
        double[] shift = mapped.Map.Shift;
        Span<double> original = stackalloc double[point.Length];
        for (int row = 0; row < original.Length; row++)
        {
            double[] inverse = mapped.Map.Inverse[row];
            double sum = 0;
            for (int axis = 0; axis < point.Length; axis++)
            {
                sum += inverse[axis] * (point[axis] - shift[axis]);
            }

            original[row] = sum;
        }

        return Holds(mapped.Original, original);
    }

    /// <summary>The point in this thread's array for its dimension.</summary>
    private static double[] Buffered(ReadOnlySpan<double> point)
    {
        _buffers ??= new double[Limits.Dimension + 1][];
        _buffers[point.Length] ??= new double[point.Length];
        double[] buffer = _buffers[point.Length]!;
        point.CopyTo(buffer);
        return buffer;
    }
}
