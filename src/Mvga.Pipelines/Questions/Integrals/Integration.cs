using Mvga.Expansions;
using static System.FormattableString;

namespace Mvga.Questions.Integrals;

/// <summary>
/// Chooses how to integrate: on exact pieces where the shape has them, and else on quasi-random points.
/// </summary>
internal static class Integration
{
    /// <summary>No sum is better than this share of the sizes of its terms.</summary>
    private const double SumRounding = 1e-15;

    /// <summary>Near-singular pieces converge quickly, so a digit more than was asked for costs little.</summary>
    private const double Margin = 0.1;

    public static Integral OverShape(Approximant fit, Operator op, Shape shape, double tolerance)
    {
        double[][] sample = DomainSample.Inside(shape, fit.Scales, AnswerWarnings.SampleCount);
        var integrand = new Integrand(fit, _ => op, Array.ConvertAll(sample, point => new SurfacePoint(point, [], 1)));
        IEnumerable<SurfacePoint> Rule(int lines, int seed) =>
            QuasiRandom.OnChords(shape, Piece.OrderFor(integrand.Degree), lines, seed);

        Estimate estimate = Solids.Of(shape, integrand) is { } pieces
            ? OverPieces(pieces, integrand, tolerance)
            : QuasiRandom.Over(Rule, integrand, tolerance);
        return Conclude(fit, estimate, sample, tolerance);
    }

    public static Integral OverBoundary(
        Approximant fit,
        Func<BoundaryNodes, Operator> op,
        Shape shape,
        Func<double[], bool>? where,
        double tolerance
    )
    {
        SurfacePoint[] sample = Rim.Of(shape, AnswerWarnings.SampleCount, seed: 1, where);
        string part = where is null ? "The" : "The selected part of the";
        Require.That(sample.Length > 0, $"{part} boundary of {shape} is empty, or too small to be found.");

        var integrand = new Integrand(fit, points => op(BoundaryNodes.Of(shape.Dimension, points)), sample);
        bool IsSelected(SurfacePoint point) => where?.Invoke([.. point.Point]) ?? true;
        Estimate estimate;
        if (Surfaces.Of(shape, integrand) is not { } pieces)
        {
            IEnumerable<SurfacePoint> Rule(int count, int seed) =>
                QuasiRandom.OnSurface(shape, count, seed).Where(IsSelected);
            estimate = QuasiRandom.Over(Rule, integrand, tolerance);
        }
        else if (where is null)
        {
            estimate = OverSurfaces(pieces, integrand, tolerance);
        }
        else
        {
            var selection = new Selection(pieces, where);
            Require.That(
                selection.Whole.Count + selection.Partial.Count > 0,
                $"{part} boundary of {shape} is empty, or too small to be found."
            );
            estimate = OverSurfaces([.. selection.Whole], integrand, tolerance);
            estimate += Scattered(selection.Partial, IsSelected, integrand, tolerance);
        }

        return Conclude(fit, estimate, Array.ConvertAll(sample, point => point.Point), tolerance);
    }

    private static Estimate OverSurfaces(Piece[] pieces, Integrand integrand, double tolerance)
    {
        bool hasCorners = !integrand.IsOfPolynomial && integrand.Space.Dimension == 2;
        return OverPieces(hasCorners ? Array.ConvertAll(pieces, Surfaces.Graded) : pieces, integrand, tolerance);
    }

    private static Estimate OverPieces(Piece[] pieces, Integrand integrand, double tolerance)
    {
        Estimate? sparse = null;
        if (pieces.Length > 0 && Array.TrueForAll(pieces, piece => piece.Terms is not null))
        {
            sparse = Estimate.Sum([
                .. pieces.Select(piece => SparseGrid.Over(piece, piece.Terms!, integrand, tolerance)),
            ]);
            if (sparse.Value.Meets(tolerance))
            {
                return sparse.Value;
            }
        }

        Estimate other = Array.TrueForAll(pieces, piece => piece.Cell.Dimension <= BoxDegrees.HighestTensorDimension)
            ? AdaptiveGauss.Over(pieces, integrand, Margin * tolerance)
            : Scattered([.. pieces], _ => true, integrand, tolerance);
        return sparse?.Error < other.Error ? sparse.Value : other;
    }

    private static Estimate Scattered(
        List<Piece> pieces,
        Func<SurfacePoint, bool> isSelected,
        Integrand integrand,
        double tolerance
    )
    {
        IEnumerable<SurfacePoint> Rule(int count, int seed) =>
            pieces.SelectMany(piece => piece.Scattered((count / pieces.Count) + 1, seed)).Where(isSelected);
        return pieces.Count == 0 ? default : QuasiRandom.Over(Rule, integrand, tolerance);
    }

    private static Integral Conclude(Approximant fit, Estimate estimate, double[][] region, double tolerance)
    {
        Require.That(
            estimate.IsFinite,
            $"The integral is not finite: the fit overflows or is singular in the region. "
                + $"Keep to the region of its data."
        );
        estimate = estimate with { Error = estimate.Error + (SumRounding * estimate.Magnitude) };
        List<FitWarning> warnings = [.. fit.Report.Warnings, .. AnswerWarnings.AboutRegion(fit, region)];
        if (!estimate.Meets(tolerance))
        {
            double reached = estimate.Error / estimate.Magnitude;
            string message =
                Invariant($"The integral may be off by {estimate.Error:0.0e0}, which is {reached:0.0e0} of its size, ")
                + Invariant($"and the tolerance is {tolerance:G3}. If that will do, ask for a larger tolerance. ")
                + "Smooth integrands over boxes, balls and plane shapes without level sets reach full accuracy.";
            warnings.Add(new FitWarning(WarningKind.NotConverged, message));
        }

        return new Integral(estimate.Value, estimate.Error, warnings);
    }
}
