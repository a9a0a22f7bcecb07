namespace Mvga.Assessment.Swings;

/// <summary>Points on the chords from one node to another, which never leave the convex hull of the nodes.</summary>
internal static class Chords
{
    /// <summary>The point a fraction of the way from one point to another.</summary>
    public static double[] Along(double[] from, double[] to, double fraction)
    {
        double[] point = new double[from.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Along(from[axis], to[axis], fraction);
        }

        return point;
    }

    /// <summary>
    /// The same for one coordinate. Equal ends give that very number, so a chord stays on a line of a grid.
    /// </summary>
    public static double Along(double from, double to, double fraction) =>
        from == to ? from : ((1 - fraction) * from) + (fraction * to);

    /// <summary>
    /// The fraction for the chord of this number. Fractions cover (0, ½) evenly in their square roots.
    /// </summary>
    /// <remarks>
    /// So they crowd toward the start, as the extremes of a polynomial crowd toward the edge of its nodes.
    /// </remarks>
    public static double Fraction(int chord)
    {
        const double GoldenRatio = 0.6180339887498949;
        double position = (chord + 1) * GoldenRatio;
        double even = position - Math.Floor(position);
        return even * even / 2;
    }
}
