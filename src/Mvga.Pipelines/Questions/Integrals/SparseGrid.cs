using Mvga.Expansions;

namespace Mvga.Questions.Integrals;

/// <summary>
/// Integrates over a box of many dimensions, where a tensor rule has far too many points. The integrand is
/// interpolated in the terms of the fit, and the series is integrated exactly.
/// </summary>
internal static class SparseGrid
{
    private const int ProbeCount = 128;

    /// <summary>Coefficients that vary need further terms, up to this many in all.</summary>
    private const int MostTerms = 60_000;

    /// <summary>A function that so many further degrees do not resolve is not smooth.</summary>
    private const int MostFurtherDegrees = 24;

    public static Estimate Over(Piece piece, LowerSet terms, Integrand integrand, double tolerance)
    {
        Estimate estimate = InTerms(piece, terms, integrand);
        for (int further = 0; further < MostFurtherDegrees && !estimate.Meets(tolerance); further++)
        {
            if (terms.Grown(MostTerms) is not { } grown)
            {
                break;
            }

            terms = grown;
            estimate = InTerms(piece, terms, integrand);
        }

        return estimate;
    }

    private static Estimate InTerms(Piece piece, LowerSet terms, Integrand integrand)
    {
        double[] Values(Nodes parameters) => integrand.At([.. parameters.ToRows().Select(piece.At)]);

        var series = Series.Interpolating(Values, terms, piece.Cell);
        double[][] means = [.. terms.Degrees.Select((degree, axis) => Moments(piece, axis, degree))];
        double Integral(MultiIndex term) =>
            means.Select((along, axis) => along[term[axis]]).Aggregate(1.0, (all, one) => all * one);
        double unit = piece.Volume * piece.At(piece.Cell.Middle).Measure;
        double value = unit * Vectors.Dot(series.Coefficients, Array.ConvertAll(terms.Terms, Integral));
        double measure = unit * Integral(terms.Terms[0]);

        // The integral of the difference from the series is at most the integral of its size.
        double[][] probes = Array.ConvertAll(Probes.Crowded(terms.Dimension, ProbeCount), piece.Cell.At);
        double[] values = Values(Nodes.Of(terms.Dimension, probes));
        double difference = values.Zip(probes, (found, probe) => Math.Abs(found - series.At(probe))).Average();
        return new Estimate(
            value,
            measure * difference,
            measure * values.Average(Math.Abs),
            integrand.RoundingOver(measure)
        );
    }

    /// <summary>
    /// The mean along one axis of each Chebyshev polynomial times the density, over that in the middle. The density is
    /// a product of one factor for each axis: a constant, or the exponential of a logarithmic scale.
    /// </summary>
    private static double[] Moments(Piece piece, int axis, int degree)
    {
        const int ForDensity = 32;

        var rule = GaussRule.Of(Piece.OrderFor(degree) + ForDensity);
        double[] parameters = piece.Cell.Middle;
        double middle = piece.At(parameters).Measure;
        double[] means = new double[degree + 1];
        foreach ((double t, double weight) in rule.Points.Zip(rule.Weights))
        {
            parameters[axis] = piece.Cell.At(axis, t);
            means = Vectors.Add(
                means,
                weight / 2 * (piece.At(parameters).Measure / middle),
                Chebyshev.Values(t, degree)
            );
        }

        return means;
    }
}
