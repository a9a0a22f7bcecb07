using Mvga.Expansions;
using static System.FormattableString;

namespace Mvga.Questions;

/// <summary>Sobol's indices, from the Legendre coefficients of a fit on a box.</summary>
internal static class VarianceAnalysis
{
    /// <summary>Indices are read to a few digits, so this is ample, and a corner's terms can reach it.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// The grids for a model that is no polynomial start at this degree, and end at this many points.
    /// </summary>
    private const int FirstDegree = 16;
    private const int MostPoints = 300_000;

    public static Sensitivity Of(Approximant fit, Shape shape)
    {
        Cell box = Cell.Around(shape);
        Require.That(
            IsUprightBox(shape),
            $"Sensitivities need independent inputs, so the domain must be a Domain.Box or Interval, not {shape}."
        );
        List<FitWarning> warnings = [.. Doubts.AboutRegion(fit, DomainSample.Inside(shape, Doubts.SampleCount))];
        VarianceParts parts = fit.Model.Family.IsPolynomial
            ? OfPolynomial(fit, box, warnings)
            : OnGrids(fit, box, warnings);
        return new Sensitivity(parts, NamesOf(fit), warnings);
    }

    /// <summary>A box along the axes, however it was moved and scaled.</summary>
    private static bool IsUprightBox(Shape shape)
    {
        const double Rounding = 1e-12;
        Cell inner = Cell.Around(shape).Enlarged(-Rounding);
        bool isBox = Placed.Of(shape) is { Primitive: BoxShape, IsUpright: true };
        return isBox || shape.Covers(inner.Low, inner.High) == BoxCover.Whole;
    }

    private static IEnumerable<string> NamesOf(Approximant fit) =>
        fit.InputNames.IsEmpty
            ? Enumerable.Range(0, fit.Space.Dimension).Select(axis => Invariant($"x{axis}"))
            : fit.InputNames;

    private static Series Expand(Approximant fit, LowerSet terms, Cell box) =>
        Series.Interpolating(points => DomainSample.FiniteValues(fit, points), AxisBasis.Legendre, terms, box);

    private static VarianceParts OfPolynomial(Approximant fit, Cell box, List<FitWarning> warnings)
    {
        const int ProbeCount = 32;

        // The last digit of an index, as it is printed.
        const double Visible = 1e-4;

        Series series = Expand(fit, LowerSet.For(fit.Space), box);
        double rounding = series.DistanceFrom(fit.Evaluate, Probes.Crowded(box.Dimension, ProbeCount));
        var parts = new VarianceParts(series, rounding);

        // Rounding is harmless in a constant, and beside a variation that is much larger.
        double error = rounding / Math.Sqrt(parts.Variance);
        if (error > Visible && (parts.Total.Max() > 0 || rounding > Tolerance * Math.Abs(parts.Mean)))
        {
            string message =
                Invariant($"The rounding errors of the fit, {rounding:0e0}, are large beside its variation over the ")
                + Invariant(
                    $"box, so the indices may be off by {Math.Min(error, 1):0e0}. Use a box nearer to the data."
                );
            warnings.Add(new FitWarning(WarningKind.NotConverged, message));
        }

        return parts;
    }

    /// <summary>Doubles a Gauss grid until the answer settles.</summary>
    private static VarianceParts OnGrids(Approximant fit, Cell box, List<FitWarning> warnings)
    {
        VarianceParts At(int degree) =>
            new(Expand(fit, LowerSet.Tensor([.. Enumerable.Repeat(degree, box.Dimension)]), box), rounding: 0);

        VarianceParts parts = At(FirstDegree);
        double change = double.PositiveInfinity;
        for (
            int degree = 2 * FirstDegree;
            change > Tolerance && Math.Pow(degree + 1, box.Dimension) <= MostPoints;
            degree *= 2
        )
        {
            VarianceParts finer = At(degree);
            change = finer.DistanceFrom(parts);
            parts = finer;
        }

        if (change > Tolerance)
        {
            string message =
                Invariant($"The solution is not smooth on the box, and the indices may be off by {change:0e0}. ")
                + "Keep the box within its domain, and clear of its corners.";
            warnings.Add(new FitWarning(WarningKind.NotConverged, message));
        }

        return parts;
    }
}
