namespace Mvga;

/// <summary>The true boundary of a shape: the points of its surfaces that have the shape on exactly one side.</summary>
/// <remarks>That one test settles every union, difference and intersection, shared edges included.</remarks>
internal static class Rim
{
    private const double Depth = 1e-9;

    /// <summary>At least this many boundary points with outward normals, where the boundary has that many.</summary>
    public static SurfacePoint[] Of(Shape shape, int count, int seed, Func<double[], bool>? where = null)
    {
        const int MostTried = 1 << 19;
        for (int tried = count; ; tried *= 4)
        {
            SurfacePoint[] rim =
            [
                .. shape
                    .Surface(tried, seed)
                    .Where(piece => where?.Invoke([.. piece.Point]) ?? true)
                    .Select(piece => Outward(shape, piece))
                    .OfType<SurfacePoint>(),
            ];
            if (
                4 * rim.Length >= count
                || shape.Dimension == 1
                || tried >= (rim.Length == 0 ? MostTried / 32 : Math.Max(MostTried, 4L * count))
            )
            {
                return rim;
            }
        }
    }

    /// <summary>The piece with its normal pointing out of the shape, or null if it is not on the boundary.</summary>
    public static SurfacePoint? Outward(Shape shape, SurfacePoint piece)
    {
        double[] step = StepAlong(shape, piece);
        bool behind = shape.Contains(Vectors.Add(piece.Point, -1, step)),
            ahead = shape.Contains(Vectors.Add(piece.Point, 1, step));
        return behind == ahead ? null
            : behind ? piece
            : piece with { Normal = Array.ConvertAll(piece.Normal, component => 0 - component) };
    }

    /// <summary>A point just inside the boundary, where a function that is defined only in the shape has a value.</summary>
    public static double[] JustInside(Shape shape, SurfacePoint piece) =>
        Vectors.Add(piece.Point, -1, StepAlong(shape, piece));

    /// <summary>Tiny beside the shape in every direction, but above the rounding of a point far from the origin.</summary>
    private static double[] StepAlong(Shape shape, SurfacePoint piece)
    {
        double[] step = shape.Chart.ApplyLinear(shape.Chart.Undo(piece).Normal);
        double rounding = 0;
        for (int axis = 0; axis < step.Length; axis++)
        {
            rounding += 1e-14 * Math.Abs(piece.Point[axis] * piece.Normal[axis]);
        }

        return Vectors.Add(new double[step.Length], Math.Max(Depth, rounding / Vectors.Dot(step, piece.Normal)), step);
    }
}
