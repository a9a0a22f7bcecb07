using System.Numerics;
using Mvga.Expansions;
using Mvga.Outlines;

namespace Mvga.Questions.Integrals;

/// <summary>The boundary of a shape as pieces with outward normals.</summary>
internal static class Surfaces
{
    /// <summary>Null if the boundary has no exact pieces.</summary>
    public static Piece[]? Of(Shape shape, Integrand integrand)
    {
        if (shape.Dimension == 1)
        {
            return [.. Rim.Of(shape, 1, 0).Select(end => new Piece([], _ => end with { Measure = 1 }))];
        }

        int degree = integrand.Degree;
        var placed = Placed.Of(shape);
        return placed.Primitive switch
        {
            _ when shape.Outline is { } outline =>
            [
                .. CutAt(integrand.Corners, outline).Select(arc => OfArc(arc, degree)),
            ],
            BoxShape box => [.. Faces(box, placed.Map, new BoxDegrees(integrand, placed.IsUpright))],
            BallShape => [OfSphere(placed.Map, outward: 1, degree)],
            _ when Hollow.Of(shape) is { } hollow =>
            [
                OfSphere(hollow.Outer, 1, degree),
                OfSphere(hollow.Cavity, -1, degree),
            ],
            _ => null,
        };
    }

    /// <summary>
    /// A whole piece of one parameter, with its nodes crowded toward both ends. That makes the inverse square root of
    /// the flux at a crack smooth, and any other corner milder.
    /// </summary>
    public static Piece Graded(Piece curve)
    {
        SurfacePoint At(double[] parameters)
        {
            (double sine, double cosine) = double.SinCosPi(parameters[0] / 2);
            SurfacePoint point = curve.At(curve.Cell.At([sine]));
            return point with { Measure = point.Measure * curve.Cell.HalfWidth(0) * cosine * Math.PI / 2 };
        }

        return new Piece(curve.Orders, At);
    }

    /// <summary>The arcs of an outline, cut so that each singular point on it is an end.</summary>
    private static IEnumerable<Arc> CutAt(IEnumerable<Complex> points, Outline outline)
    {
        double tolerance = outline.Tolerance;
        foreach (Arc arc in outline.Arcs)
        {
            bool IsWithin(Complex point) =>
                arc.DistanceTo(point) <= tolerance
                && Math.Min((point - arc.Start).Magnitude, (point - arc.End).Magnitude) > tolerance;
            double[] cuts = [0, .. points.Where(IsWithin).Select(arc.Nearest).Order(), 1];
            for (int i = 1; i < cuts.Length; i++)
            {
                yield return arc.Part(cuts[i - 1], cuts[i]);
            }
        }
    }

    private static Piece OfArc(Arc arc, int degree)
    {
        SurfacePoint At(double[] parameters)
        {
            double t = (1 + parameters[0]) / 2;
            return new SurfacePoint(arc.At(t).ToPoint(), arc.Normal(t).ToPoint(), arc.Velocity(t).Magnitude / 2);
        }

        int order = arc is EllipticArc round ? Piece.OrderFor(degree + 1, round.Sweep) : Piece.OrderFor(degree);
        return new Piece([order], At);
    }

    private static Piece OfSphere(AffineMap map, int outward, int degree)
    {
        SurfacePoint At(double[] parameters)
        {
            SurfacePoint point = Solids.OnSphere(parameters[0], parameters[1]);
            return map.Apply(point with { Normal = Array.ConvertAll(point.Normal, entry => outward * entry) });
        }

        return new Piece(Solids.SphereOrders(degree + 1), At);
    }

    private static IEnumerable<Piece> Faces(BoxShape box, AffineMap map, BoxDegrees degrees)
    {
        var cell = Cell.Around(box);
        for (int axis = 0; axis < cell.Dimension; axis++)
        {
            int[] orders = [.. degrees.Orders[..axis], .. degrees.Orders[(axis + 1)..]];
            LowerSet? terms = degrees.Terms?.Without(axis);
            yield return new Piece(orders, Face(cell, map, axis, outward: -1)) { Terms = terms };
            yield return new Piece(orders, Face(cell, map, axis, outward: 1)) { Terms = terms };
        }
    }

    private static Func<double[], SurfacePoint> Face(Cell box, AffineMap map, int axis, int outward)
    {
        double[] normal = new double[box.Dimension];
        normal[axis] = outward;
        IEnumerable<int> others = Enumerable.Range(0, box.Dimension).Where(other => other != axis);
        double density = others.Aggregate(1.0, (product, other) => product * box.HalfWidth(other));
        SurfacePoint middle = map.Apply(new SurfacePoint(box.Middle, normal, density));
        return parameters =>
        {
            double[] point = box.At([.. parameters[..axis], 0, .. parameters[axis..]]);
            point[axis] = outward > 0 ? box.High[axis] : box.Low[axis];
            return middle with { Point = map.Apply(point) };
        };
    }
}
