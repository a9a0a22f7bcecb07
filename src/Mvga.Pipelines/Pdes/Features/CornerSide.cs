using System.Numerics;
using Mvga.Outlines;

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

    /// <summary>The side that a piece makes at its start (0) or its end (1).</summary>
    public static CornerSide Of(PdeStatement pde, BoundaryPiece piece, int end)
    {
        Complex ray = end == 0 ? piece.Arc.Velocity(0) : -piece.Arc.Velocity(1);
        Complex normal = piece.Arc.Normal(end);
        if (piece.Assignment.Rules is not [int only])
        {
            return new CornerSide(ray, normal, null, IsPlain: false);
        }

        double Near(int steps) => Math.Abs(end - (steps * BoundaryPiece.Margin));
        BoundaryRule rule = pde.Boundary[only];
        BoundTerm[] terms = pde.TermsAt(only, piece.At(Near(1)).Surface with { Normal = normal.ToPoint() });
        double Coefficient(int x, int y) =>
            terms.Where(term => term.Derivative == MultiIndex.Of(x, y)).Sum(term => term.At(0));

        bool isStraight = piece.Arc is Segment;
        var gradient = new Complex(Coefficient(1, 0), Coefficient(0, 1));
        if (gradient != Complex.Zero)
        {
            bool isNeumann = rule.Name is not null && Coefficient(0, 0) == 0;
            return new CornerSide(ray, gradient, null, isStraight && isNeumann)
            {
                RobinLength = gradient.Magnitude / Math.Abs(Coefficient(0, 0)),
            };
        }

        // The data is extrapolated to the corner by a parabola.
        double limit = (3 * (piece.Data(rule, Near(1)) - piece.Data(rule, Near(2)))) + piece.Data(rule, Near(3));
        return new CornerSide(ray, ray, limit / Coefficient(0, 0), isStraight);
    }
}
