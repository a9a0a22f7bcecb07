using System.Numerics;
using Mvga.Outlines;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Features;

/// <summary>The boundary and its condition on one side of a corner, as the corner sees them.</summary>
/// <param name="Ray">The direction in which the side leaves the corner.</param>
/// <param name="Derivative">
/// The direction of the derivative that the condition gives. A given value gives the derivative along the side.
/// </param>
/// <param name="Value">The limit of u at the corner, if the condition gives values.</param>
/// <param name="IsPlain">
/// Whether the side is straight and gives only u or only ∂u/∂n, so that one power meets it exactly.
/// </param>
internal sealed record CornerSide(Complex Ray, Complex Derivative, double? Value, bool IsPlain)
{
    /// <summary>For a u + b ∂u/∂n, the length |b / a|; infinite for other conditions.</summary>
    public double RobinLength { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the side has one condition, on one unknown at that very point and of order 1 at most.</summary>
    public bool IsSimple { get; init; } = true;

    /// <summary>The size of the values along the side, if the condition gives them.</summary>
    public double Size { get; init; }

    /// <summary>The side that a piece makes at its start (0) or its end (1).</summary>
    public static CornerSide Of(Region region, BoundaryPiece piece, int end)
    {
        const double Parallel = 1e-9;
        Complex ray = end == 0 ? piece.Arc.Velocity(0) : -piece.Arc.Velocity(1);
        Complex normal = piece.Arc.Normal(end);
        SurfacePoint Near(int steps) => piece.At(Math.Abs(end - (steps * BoundaryPiece.Margin))).Surface;
        SurfacePoint[] points = [Near(1) with { Normal = normal.ToPoint() }, Near(2), Near(3), piece.At(0.5).Surface];
        Linearization? field = piece.Assignment.Rules is [Rule only] ? region.Probe(only, points) : null;
        if (field?.Terms() is not [{ Order: <= 1 } term] || !term.Nodes.Row(0).SequenceEqual(points[0].Point))
        {
            return new CornerSide(ray, normal, null, IsPlain: false) { IsSimple = false };
        }

        double Coefficient(int x, int y) =>
            term.Terms.Where(own => own.Derivative == MultiIndex.Of(x, y)).Sum(own => own.At(0));

        bool isPlain = piece.Arc is Segment && field.NonlinearOrder < 0;
        var gradient = new Complex(Coefficient(1, 0), Coefficient(0, 1));
        if (gradient != Complex.Zero)
        {
            bool isNormal = Math.Abs(Outlines.Plane.Cross(gradient.Unit(), normal)) < Parallel;
            return new CornerSide(ray, gradient, null, isPlain && isNormal && term.Terms[0].Derivative.Order == 1)
            {
                RobinLength = gradient.Magnitude / Math.Abs(Coefficient(0, 0)),
            };
        }

        // The data is extrapolated to the corner by a parabola.
        double[] values = [.. field.Values.Select((value, node) => -value / term.Terms[0].At(node))];
        return new CornerSide(ray, ray, (3 * (values[0] - values[1])) + values[2], isPlain)
        {
            Size = values.Max(Math.Abs),
        };
    }
}
