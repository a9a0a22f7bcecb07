using System.Numerics;
using Mvga.Outlines;

namespace Mvga.Questions.Integrals;

/// <summary>
/// Cuts a plane shape by upright lines through its corners and its leftmost and rightmost points. Each piece then lies
/// between two smooth graphs. Unlike a rule from Green's theorem, this has no node outside the shape, where a fit may
/// be huge or singular, and no negative weight.
/// </summary>
internal static class Slabs
{
    /// <summary>So many steps separate the two places at which an ellipse turns back.</summary>
    private const int Steps = 16;

    public static IEnumerable<Piece> Of(Outline outline, int degree)
    {
        double tolerance = outline.Tolerance;
        Arc[] graphs = [.. outline.Arcs.SelectMany(Graphs)];
        double[] cuts = [.. graphs.SelectMany(arc => new[] { arc.Start.Real, arc.End.Real }).Distinct().Order()];
        for (int i = 1; i < cuts.Length; i++)
        {
            // A narrower slab lies between two roundings of one corner.
            if (cuts[i] - cuts[i - 1] <= tolerance / 100)
            {
                continue;
            }

            foreach (Piece piece in Between(cuts[i - 1], cuts[i], graphs, degree))
            {
                yield return piece;
            }
        }
    }

    /// <summary>The parts of an arc that run only to the right or only to the left.</summary>
    private static IEnumerable<Arc> Graphs(Arc arc)
    {
        double[] turns = [0, .. Bisection.Changes(Steps, t => arc.Velocity(t).Real < 0), 1];
        return turns.Zip(turns.Skip(1), arc.Part);
    }

    private static IEnumerable<Piece> Between(double left, double right, Arc[] graphs, int degree)
    {
        double middle = (left / 2) + (right / 2);
        double quarter = (right - left) / 4;

        // Two graphs may touch, but not at two places.
        double Level(Arc graph) => Height(graph, middle - quarter) + Height(graph, middle + quarter);
        Arc[] crossing = [.. graphs.Where(arc => arc.Start.Real < middle != arc.End.Real < middle).OrderBy(Level)];
        for (int i = 1; i < crossing.Length; i += 2)
        {
            yield return PieceOf(left, right, crossing[i - 1], crossing[i], degree);
        }
    }

    private static Piece PieceOf(double left, double right, Arc floor, Arc roof, int degree)
    {
        bool isStraight = floor is Segment && roof is Segment;
        double half = (right - left) / 2;

        // A rule takes all its points of one abscissa in a row, and the heights there are costly.
        double lastX = double.NaN;
        double bottom = 0;
        double top = 0;
        SurfacePoint At(double[] parameters)
        {
            // An ellipse ends like a square root, which the sine makes smooth.
            (double sine, double cosine) = double.SinCosPi(parameters[0] / 2);
            double x = left + (half * (1 + (isStraight ? parameters[0] : sine)));
            double stretch = isStraight ? half : half * cosine * Math.PI / 2;
            if (x != lastX)
            {
                lastX = x;
                bottom = Height(floor, x);
                top = Height(roof, x);
            }

            double halfHeight = Math.Max(top - bottom, 0) / 2;
            return new SurfacePoint([x, bottom + (halfHeight * (1 + parameters[1]))], [], stretch * halfHeight);
        }

        int across = isStraight ? Piece.OrderFor(degree + 1) : Piece.OrderFor(degree + 2, Math.PI);
        return new Piece([across, Piece.OrderFor(degree)], At);
    }

    private static double Height(Arc graph, double x)
    {
        Complex start = graph.Start;
        Complex end = graph.End;
        double share = (x - start.Real) / (end.Real - start.Real);
        if (graph is Segment || share <= 0 || share >= 1)
        {
            return graph.At(Math.Clamp(share, 0, 1)).Imaginary;
        }

        return graph.At(Bisection.Between(0, 1, t => graph.At(t).Real < x)).Imaginary;
    }
}
