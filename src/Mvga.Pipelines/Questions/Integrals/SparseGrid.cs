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
        double[] Values(Nodes parameters)
        {
            SurfacePoint[] points = [.. parameters.ToRows().Select(piece.At)];
            return [.. points.Zip(integrand.At(points), (point, value) => point.Measure * value)];
        }

        var series = Series.Interpolating(Values, terms, piece.Cell);
        double[][] probes = Array.ConvertAll(Probes.Crowded(terms.Dimension, ProbeCount), piece.Cell.At);
        double[] values = Values(Nodes.Of(terms.Dimension, probes));

        // The integral of the difference from the series is at most the integral of its size.
        double difference = values.Zip(probes, (value, probe) => Math.Abs(value - series.At(probe))).Average();
        double size = values.Average(Math.Abs);
        double rounding = integrand.RoundingOver(piece.Volume * piece.At(piece.Cell.Middle).Measure);
        return new Estimate(piece.Volume * series.Mean, piece.Volume * difference, piece.Volume * size, rounding);
    }
}
