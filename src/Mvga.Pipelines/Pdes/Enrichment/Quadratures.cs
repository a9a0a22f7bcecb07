using Mvga.Driver;
using Mvga.Questions.Integrals;

namespace Mvga.Pdes.Enrichment;

/// <summary>The points and weights by which a fit would be integrated, for a condition on an integral.</summary>
internal static class Quadratures
{
    /// <summary>A shape without exact pieces gets about so many quasi-random lines or points.</summary>
    private const int Scattered = 500;

    /// <param name="rule">Says over what.</param>
    /// <param name="degree">That of the unknowns.</param>
    /// <param name="excess">How many times the points that such a polynomial needs, along each parameter.</param>
    public static SurfacePoint[] Of(Rule rule, int degree, int excess)
    {
        // The pieces take their orders from the space of a fit.
        Shape shape = rule.Domain.Shape;
        Nodes one = NodeSets.Halton(rule.Domain, 1);
        Approximant constant = Fitting.Fit(Problem.Of(Condition.Values(one, [1])), 0, null);
        Approximant standIn = constant.With(
            constant.Model with
            {
                Space = PolynomialSpace.TotalDegree(shape.Dimension, Math.Min(degree, shape.Dimension == 2 ? 120 : 40)),
            }
        );
        var integrand = new Integrand(standIn, _ => Operator.Value, [new SurfacePoint(one.Row(0), [], 1)]);

        bool IsSelected(SurfacePoint point) => rule.Where?.Invoke([.. point.Point]) ?? true;
        IEnumerable<SurfacePoint> Gauss(Piece piece) =>
            piece.Rule(Array.ConvertAll(piece.Orders, order => excess * order));
        if (rule.Kind == RuleKind.Inside)
        {
            return
            [
                .. Solids.Of(shape, integrand)?.SelectMany(Gauss)
                    ?? QuasiRandom.OnChords(shape, Piece.OrderFor(degree), Scattered, excess),
            ];
        }

        if (Surfaces.Of(shape, integrand) is not { } pieces)
        {
            return [.. QuasiRandom.OnSurface(shape, degree * Scattered, excess).Where(IsSelected)];
        }

        // A flux is singular at corners, toward which the graded rule crowds.
        var selection = new Questions.Integrals.Selection(pieces, rule.Where ?? (_ => true));
        IEnumerable<Piece> whole = shape.Dimension == 2 ? selection.Whole.Select(Surfaces.Graded) : selection.Whole;
        return
        [
            .. whole.SelectMany(Gauss),
            .. selection.Partial.SelectMany(piece => piece.Scattered(Scattered, excess)).Where(IsSelected),
        ];
    }
}
