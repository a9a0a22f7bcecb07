using Mvga.Outlines;

namespace Mvga;

/// <summary>The true boundary of a shape: the points of its surfaces that have the shape on exactly one side.</summary>
/// <remarks>That one test settles every union, difference and intersection, shared edges included.</remarks>
internal static class Rim
{
    /// <summary>How far from a surface each side is tested, in units of the shape's chart.</summary>
    public const double Depth = 1e-9;

    /// <summary>A bound on the relative error of a coordinate that has been through a few maps.</summary>
    public const double Rounding = 1e-14;

    /// <summary>The most points for each primitive in the search for a small part of the boundary.</summary>
    private const int MostTried = 1 << 19;

    /// <summary>A part that none of this many points hits is taken to be empty.</summary>
    private const int MostTriedInVain = 1 << 14;

    /// <summary>
    /// Boundary points with outward normals: a quarter of this count at least, where there are so many.
    /// </summary>
    public static SurfacePoint[] Of(Shape shape, int count, int seed, Func<double[], bool>? where = null)
    {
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
            bool isEnough = 4 * rim.Length >= count || shape.Dimension == 1;
            long limit = rim.Length == 0 ? MostTriedInVain : Math.Max(MostTried, 4L * count);
            if (isEnough || tried >= limit)
            {
                return rim;
            }
        }
    }

    /// <summary>The piece with its normal pointing out of the shape, or null if it is not on the boundary.</summary>
    public static SurfacePoint? Outward(Shape shape, SurfacePoint piece)
    {
        double[] step = StepAlong(shape, piece);
        bool isInsideBehind = shape.Contains(Vectors.Add(piece.Point, -1, step));
        bool isInsideAhead = shape.Contains(Vectors.Add(piece.Point, 1, step));
        if (isInsideBehind == isInsideAhead)
        {
            return null;
        }

        return isInsideBehind
            ? piece
            : piece with
            {
                Normal = Array.ConvertAll(piece.Normal, component => 0 - component),
            };
    }

    /// <summary>Whether a point lies within <see cref="Depth"/> of the boundary.</summary>
    public static bool IsNear(Shape shape, double[] point)
    {
        double narrowest = 1 / shape.Chart.Inverse.Max(Vectors.Norm);
        double slack = (Depth * narrowest) + (Rounding * Vectors.Norm(point));
        if (shape.Outline is { } outline)
        {
            double within = slack + outline.Tolerance;
            return outline.Near(Plane.Of(point), within).Any(arc => arc.Passes(Plane.Of(point), within));
        }

        bool isInside = shape.Contains(point);
        bool Differs(double[] axis, double step) => shape.Contains(Vectors.Add(point, step, axis)) != isInside;
        return Array.Exists(AffineMap.Identity(shape.Dimension).Matrix, axis =>
            Differs(axis, slack) || Differs(axis, -slack)
        );
    }

    /// <summary>
    /// A point just inside the boundary, where a function that is defined only in the shape has a value.
    /// </summary>
    public static double[] JustInside(Shape shape, SurfacePoint piece) =>
        Vectors.Add(piece.Point, -1, StepAlong(shape, piece));

    /// <summary>
    /// Tiny beside the shape in every direction, but above the rounding of a point far from the origin.
    /// </summary>
    public static double[] StepAlong(Shape shape, SurfacePoint piece)
    {
        double[] step = shape.Chart.ApplyLinear(shape.Chart.Undo(piece).Normal);
        double rounding = 0;
        for (int axis = 0; axis < step.Length; axis++)
        {
            rounding += Rounding * Math.Abs(piece.Point[axis] * piece.Normal[axis]);
        }

        double depth = Math.Max(Depth, rounding / Vectors.Dot(step, piece.Normal));
        return Vectors.Times(depth, step);
    }
}
