using Mvga.Expansions;
using Mvga.Stages.Evaluate;

namespace Mvga.Questions.Integrals;

/// <summary>The inside of a shape as pieces.</summary>
internal static class Solids
{
    /// <summary>Null if the shape has no exact pieces.</summary>
    public static Piece[]? Of(Shape shape, Integrand integrand)
    {
        if (shape.Dimension == 1)
        {
            IEnumerable<Cell> pieces = Intervals.Of(shape).SelectMany(interval => interval.CutAt(integrand.Breaks));
            return [.. pieces.Select(interval => OfUprightBox(interval, integrand))];
        }

        var placed = Placed.Of(shape);
        return placed.Primitive switch
        {
            BoxShape when placed.IsUpright => [OfUprightBox(Cell.Around(shape), integrand)],
            BoxShape => [OfBox(shape.Chart, new BoxDegrees(integrand, isUpright: false))],
            BallShape when shape.Dimension == 2 => [OfDisk(placed.Map, integrand.Degree)],
            BallShape => [OfShell(placed.Map, null, integrand.Degree)],
            _ when shape.Outline is { } outline => [.. Slabs.Of(outline, integrand.Degree)],
            _ when Hollow.Of(shape) is { } hollow => [OfShell(hollow.Outer, hollow.Cavity, integrand.Degree)],
            _ => null,
        };
    }

    /// <summary>The point of the unit sphere at two parameters, with the density of its area.</summary>
    public static SurfacePoint OnSphere(double latitude, double longitude)
    {
        (double height, double radius) = double.SinCosPi(latitude / 2);
        (double sine, double cosine) = double.SinCosPi(longitude);
        double[] point = [radius * cosine, radius * sine, height];
        return new SurfacePoint(point, point, radius * Math.PI * Math.PI / 2);
    }

    public static int[] SphereOrders(int degree) =>
        [Piece.OrderFor(degree + 1, Math.PI), Piece.OrderFor(degree, Math.Tau)];

    private static Piece OfUprightBox(Cell box, Integrand integrand)
    {
        // So many widths from the origin, as timestamps are, rounding moves the nodes of a Gauss rule enough to show.
        // Interpolation takes the nodes as they are.
        const double Far = 100;

        bool isFar = box.Middle.Index().Any(center => Math.Abs(center.Item) > Far * box.HalfWidth(center.Index));
        var degrees = new BoxDegrees(integrand, isUpright: true);
        LowerSet? terms = degrees.Terms ?? (isFar && integrand.IsOfPolynomial ? LowerSet.For(integrand.Space) : null);

        // The parameters are the model's own coordinates, so that every decade of a logarithmic input gets its nodes.
        Scales scales = integrand.Scales;
        SurfacePoint At(double[] parameters)
        {
            double[] point = scales.Outward(parameters);
            double density = point
                .Zip(scales.Inputs)
                .Aggregate(1.0, (product, axis) => product * axis.Second.Stretch(axis.First));
            return new SurfacePoint(point, [], density);
        }

        return new Piece(box.Inward(scales), degrees.Orders, At) { Terms = terms };
    }

    private static Piece OfBox(AffineMap chart, BoxDegrees degrees) =>
        new(degrees.Orders, u => new SurfacePoint(chart.Apply(u), [], chart.Determinant)) { Terms = degrees.Terms };

    private static Piece OfDisk(AffineMap map, int degree)
    {
        SurfacePoint At(double[] parameters)
        {
            double radius = (1 + parameters[0]) / 2;
            (double sine, double cosine) = double.SinCosPi(parameters[1]);
            return new SurfacePoint(
                map.Apply([radius * cosine, radius * sine]),
                [],
                map.Determinant * radius * Math.PI / 2
            );
        }

        return new Piece([Piece.OrderFor(degree + 1), Piece.OrderFor(degree, Math.Tau)], At);
    }

    /// <summary>An ellipsoid, or what a cavity leaves of it, along rays from the centre of the innermost.</summary>
    private static Piece OfShell(AffineMap outer, AffineMap? cavity, int degree)
    {
        AffineMap frame = cavity ?? outer;
        double[] center = outer.Undo(frame.Shift);
        double from = cavity is null ? 0 : 1;
        SurfacePoint At(double[] parameters)
        {
            SurfacePoint direction = OnSphere(parameters[0], parameters[1]);
            double[] ray = frame.ApplyLinear(direction.Point);
            double[] step = outer.UndoLinear(ray);
            double half = (Chords.ThroughSphere(center, step)[1] - from) / 2;
            double radius = from + (half * (1 + parameters[2]));
            double density = frame.Determinant * direction.Measure * half * radius * radius;
            return new SurfacePoint(Vectors.Add(frame.Shift, radius, ray), [], density);
        }

        return new Piece([.. SphereOrders(degree), Piece.OrderFor(degree + 2)], At);
    }
}
