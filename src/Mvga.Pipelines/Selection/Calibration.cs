using MathNet.Numerics.Statistics;
using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Selection.FewTerms;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>Makes the bands of a chosen fit agree with its errors at rows left out.</summary>
/// <remarks>The textbook band holds only if the terms were fixed beforehand, contain the truth, and the noise is even.</remarks>
internal static class Calibration
{
    /// <summary>Noise alone gives a band a profile in a few of a hundred fits, with this added to each term's price.</summary>
    private const double BasePrice = 4;

    private const int HighestDegree = 12;
    private const int SimpleTerms = 60;
    private const double Confidence = 0.95;

    /// <param name="facts">The report of the finished fit.</param>
    /// <param name="winner">What it was made from.</param>
    /// <param name="noise">The most that the noise is thought to be, in standard units.</param>
    /// <param name="options">For threads and cancellation.</param>
    public static ReportFacts Apply(ReportFacts facts, Candidate winner, double noise, FitOptions options)
    {
        (TrainingSet training, LeftOut leftOut, Score score) = winner;
        double error = leftOut.Error(row => row.Kind == 0) * Math.Pow(score.Optimism, 0.125);
        facts = facts with { PredictionError = double.IsFinite(error) ? error : null };

        // What a new measurement's error has beyond the noise is the fit's own, whatever its cause.
        double variance = score.Variance / training.Probes.MeanNoise;
        double share = Math.Min(Math.Pow(noise / score.Noise, 2), 1);
        double excess = (variance * Math.Pow(score.Optimism, 0.25)) - share;
        double factor = variance > 1 && double.IsFinite(excess) ? Math.Sqrt(excess / (variance - 1)) : 1;

        double deviation = facts.ResidualStandardDeviation / training.Units.Scale / training.Units.Weight;
        Row[] rows = leftOut.Rows.Rows;
        int[] tested = [.. leftOut.Tested.Where(row => rows[row].Kind == 0 && deviation > 0)];

        // A row's copies each add a square, so that the noise of one is seen beside the error of their mean.
        double Size(int row)
        {
            double squares =
                (Math.Pow(leftOut.Residuals[row], 2) * leftOut.Variances[row]) + Math.Pow(rows[row].Scatter, 2);
            return Math.Sqrt(squares / (rows[row].Scatter > rows[row].Rounding ? rows[row].Copies : 1)) / deviation;
        }

        Nodes nodes = leftOut.Rows.Nodes.Subset(Array.ConvertAll(tested, row => rows[row].Node));
        double[] sizes = Array.ConvertAll(tested, Size);
        bool hasCopies = leftOut.Rows.Scatter.Freedom > tested.Length / 2;
        return facts with
        {
            BandFactor = factor,
            Profile = ProfileOf(training.Axes, nodes, sizes, hasCopies, facts.DegreesOfFreedom, options),
        };
    }

    /// <summary>Regresses the logarithms of the standardized errors on a few terms, and sets the level of the result.</summary>
    private static BandProfile ProfileOf(
        Axes axes,
        Nodes nodes,
        double[] sizes,
        bool hasCopies,
        long freedom,
        FitOptions options
    )
    {
        double[] middles = [.. Enumerable.Range(0, axes.Dimension).Select(axes.Box.Middle)];
        MultiIndex[] constant = [MultiIndex.Zero(axes.Dimension)];
        double typical = sizes.Length > 2 ? sizes.Median() : 0;
        if (!(typical > 0))
        {
            return new BandProfile(axes.Legendre(constant, middles), [0], 0, 0);
        }

        // An error that is next to 0 by chance must not count as a very quiet place.
        double[] logs = Array.ConvertAll(sizes, size => Math.Log(double.Hypot(size, 0.3 * typical)));
        Block MatrixOf(MultiIndex[] terms) =>
            MemberValues.At(axes.Legendre(terms, middles), Operator.Value, nodes).ToMatrix([0], options.Workers);

        int[] highest = Array.ConvertAll(axes.Determinable, degree => Math.Min(degree, HighestDegree));
        Dictionary<MultiIndex, double> simple = TermPool.Simplest(SimpleTerms, highest);
        Selected selected = new Stepwise(MatrixOf, logs, RoundingLevel.Epsilon, options).Choose(
            constant,
            chosen => new TermPool(chosen, simple, highest, BasePrice)
        );
        var family = axes.Legendre(selected.Terms, middles);
        double[] shape = new BandProfile(family, selected.Coefficients, double.MinValue, double.MaxValue).At(nodes);
        double level = Math.Log(
            LevelOf([.. sizes.Zip(shape, (size, width) => size / width).Order()], hasCopies, freedom)
        );
        return new BandProfile(
            family,
            [selected.Coefficients[0] + level, .. selected.Coefficients[1..]],
            Math.Log(shape.Min()) + level,
            Math.Log(shape.Max()) + level
        );
    }

    /// <summary>
    /// The RMS of some sorted sizes, unless the band would then hold too few or too many of them, by more than one
    /// standard error of that share. Errors are far from normal at a kink, or with no noise.
    /// </summary>
    private static double LevelOf(double[] sorted, bool hasCopies, long freedom)
    {
        double level = Math.Sqrt(sorted.Average(size => size * size));
        double slack = Math.Sqrt(Confidence * (1 - Confidence) / sorted.Length);
        double Holding(double share) =>
            SortedArrayStatistics.Quantile(sorted, share) / StudentT.Quantile(Confidence, Math.Max(freedom, 1));

        bool hasTail = (1 - Confidence - slack) * sorted.Length >= 1;
        return hasTail && !hasCopies
            ? Math.Clamp(level, Holding(Confidence - slack), Holding(Confidence + slack))
            : level;
    }
}
