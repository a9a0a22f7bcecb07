using MathNet.Numerics.Statistics;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection;

/// <summary>Makes the bands of a chosen fit agree with its errors at rows left out.</summary>
/// <remarks>
/// The textbook band holds only if the terms were fixed beforehand and contain the truth, and if the noise is even. So
/// the fit's own share of the variance gets a factor, and the whole band a profile from place to place.
/// </remarks>
internal static class Calibration
{
    /// <summary>To make gaps, the nodes are cut into this many slabs along each axis.</summary>
    private const int Slabs = 9;

    /// <summary>Slabs may be missed by this many times the squares of single rows by chance alone.</summary>
    private const double Chance = 1.5;

    /// <summary>The factor on a fit's variance is sought up to this, by doubling.</summary>
    private const double LargestFactor = 16;

    /// <param name="fit">The finished fit.</param>
    /// <param name="winner">What it was made from.</param>
    /// <param name="noise">The most that the noise is thought to be, in standard units.</param>
    /// <param name="options">For threads and cancellation.</param>
    public static ReportFacts Apply(Approximant fit, Candidate winner, double noise, FitOptions options)
    {
        (TrainingSet training, LeftOut leftOut, Score score) = winner;
        ReportFacts facts = fit.Report.Facts;
        double ofFit = (score.Variance / training.Probes.Rows.Sum(row => row.Share * row.Gain * row.Gain)) - 1;

        // What an error has beyond the noise is the fit's own, whatever its cause.
        double bias = 1 - Math.Min(Math.Pow(noise / score.Noise, 2), 1);
        double ofBias = ofFit > 0 && bias > 0 ? 1 + (bias / ofFit) : 1;
        double inGaps = FactorInGaps(fit, winner, options.Workers);

        double deviation = facts.ResidualStandardDeviation / training.Units.Scale / training.Units.Weight;
        Row[] rows = leftOut.Rows.Rows;
        int[] tested = [.. leftOut.Tested.Where(row => rows[row].Kind == 0 && deviation > 0)];

        // Copies add their scatter, so that the noise of one row is seen beside the error of their mean.
        double SizeOf(int row)
        {
            double variance = leftOut.Variances[row];
            double square = Math.Pow(leftOut.Residuals[row] * variance, 2) / (1 + (inGaps * (variance - 1)));
            int count = rows[row].Scatter > rows[row].Rounding ? rows[row].Copies : 1;
            return Math.Sqrt((square + Math.Pow(rows[row].Scatter, 2)) / count) / deviation;
        }

        Nodes nodes = leftOut.Rows.Nodes.Subset(Array.ConvertAll(tested, row => rows[row].Node));
        var errors = new StandardizedErrors(training, nodes, Array.ConvertAll(tested, SizeOf));
        return facts with
        {
            PredictionError = PredictionError(winner, ofFit) is < double.PositiveInfinity and double error
                ? error
                : null,
            BandFactor = Math.Sqrt(Math.Max(ofBias, inGaps)),
            Profile = errors.Profile(facts.DegreesOfFreedom, score.Optimism, options),
        };
    }

    private static double PredictionError(Candidate winner, double ofFit)
    {
        (TrainingSet training, LeftOut leftOut, Score score) = winner;
        if (!training.IsReplicated || training.Source.IsRelative)
        {
            return leftOut.Error(row => row.Kind == 0) * Math.Pow(score.Optimism, 0.25);
        }

        // A level that is left out would leave a far wider gap than any new measurement meets.
        (double scatter, int copies) = training.Scatter;
        double ofMean =
            score.Noise * score.Noise * Math.Max(ofFit, 0) * training.Rows.Length / (training.Rows.Length + copies);
        return training.Units.Error * Math.Sqrt((scatter / copies) + ofMean);
    }

    /// <summary>The factor, from 1 up, that the fit's own variance needs where whole slabs of nodes are left out.</summary>
    /// <remarks>A node that is left out alone says nothing of the gaps between the lines of a grid.</remarks>
    private static double FactorInGaps(Approximant fit, Candidate winner, Workers workers)
    {
        TrainingSet training = winner.Training;
        if (training.Rows.Length > Regression.MostRowsKept)
        {
            return 1;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block complement = winner.HatComplement(fit, workers);
        LeftOut leftOut = winner.LeftOut;
        int[] tested = [.. leftOut.Tested];
        bool Leads(int row) => training.Rows[row].Kind == 0;

        Miss[] alone =
        [
            .. tested
                .Where(Leads)
                .Select(row => new Miss(leftOut.Residuals[row] * leftOut.Variances[row], leftOut.Variances[row])),
        ];
        double FactorAlong(double[] column)
        {
            // Slabs of equal width, which a change of sign only mirrors. The two at the ends would be extrapolated.
            var box = new Box([column.Min()], [column.Max()]);
            int SlabOf(int row) =>
                (int)Math.Round((column[training.Rows[row].Node] - box.Middle(0)) / box.Length(0) * Slabs / 2);
            Miss[] together =
            [
                .. tested
                    .GroupBy(SlabOf)
                    .Where(slab => Math.Abs(slab.Key) < Slabs / 2)
                    .SelectMany(slab => LeftOut.OfGroup(complement, [.. slab], leftOut.Residuals).Zip(slab))
                    .Where(pair => Leads(pair.Second) && double.IsFinite(pair.First.Error))
                    .Select(pair => pair.First),
            ];

            // The factor grows while it brings the two kinds of error to one size.
            double Excess(double factor) => MeanSquare(together, factor) / MeanSquare(alone, factor);
            double factor = 1;
            bool isNeeded = Excess(1) > Chance;
            while (isNeeded && factor < LargestFactor && Excess(factor) > 1 && Excess(2 * factor) < Excess(factor))
            {
                factor *= 2;
            }

            return factor;
        }

        return training.Nodes.Columns.Max(FactorAlong);
    }

    /// <summary>That of some errors, each over its deviation if the fit's own variance has a factor.</summary>
    private static double MeanSquare(Miss[] misses, double factor) =>
        misses.Select(miss => miss.Error * miss.Error / (1 + (factor * Math.Max(miss.Variance - 1, 0)))).Mean();
}
