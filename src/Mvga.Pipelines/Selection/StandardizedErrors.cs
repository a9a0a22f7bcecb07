using MathNet.Numerics.Statistics;
using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Selection.FewTerms;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>The errors at rows left out, each over the deviation that a fit's band gives it.</summary>
/// <param name="Training">What was fitted.</param>
/// <param name="Nodes">Where each error is.</param>
/// <param name="Sizes">Their sizes, whose RMS is 1 everywhere if the band is right.</param>
internal sealed record StandardizedErrors(TrainingSet Training, Nodes Nodes, double[] Sizes)
{
    /// <summary>With this added to each term's price, even noise seldom gets a profile.</summary>
    private const double BasePrice = 4;

    private const int HighestDegree = 5;
    private const int SimpleTerms = 60;

    /// <summary>An error below this share of the median is small by chance, and shows no quiet place.</summary>
    private const double Small = 0.3;

    /// <summary>One wild error moves the profile no more than one of three standard deviations does.</summary>
    private const double StrongestPull = 4;

    /// <summary>The errors are taken to be spread over at least one row in this many.</summary>
    private const double MostConcentrated = 8;

    private const int ScoringSteps = 4;
    private const double Confidence = 0.95;

    /// <summary>The factor on the band that makes it right: the exponential of a few terms, often just a constant.</summary>
    /// <param name="freedom">That of the band's t distribution.</param>
    /// <param name="optimism">See <see cref="Score.Optimism"/>.</param>
    /// <param name="options">For threads and cancellation.</param>
    public BandProfile Profile(long freedom, double optimism, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        Axes axes = Training.Axes;
        MultiIndex[] constant = [MultiIndex.Zero(axes.Dimension)];
        double median = Sizes.Length > 2 ? Sizes.Median() : 0;
        if (!(median > 0))
        {
            return new BandProfile(axes.Legendre(constant, axes.Middles), [0], 0, 0);
        }

        // The terms are chosen by stepwise regression of the logarithms.
        double[] logs = Array.ConvertAll(Sizes, size => Math.Log(double.Hypot(size, Small * median)));
        Block MatrixOf(MultiIndex[] terms) =>
            MemberValues.At(axes.Legendre(terms, axes.Middles), Operator.Value, Nodes).ToMatrix([0], options.Workers);

        var simple = new SimpleTerms(
            SimpleTerms,
            Array.ConvertAll(axes.Determinable, most => Math.Min(most, HighestDegree)),
            BasePrice
        );
        Selected selected = new Stepwise(MatrixOf, logs, RoundingLevel.Epsilon, options).Choose(constant, simple);

        // Fisher scoring takes their coefficients to the greatest likelihood of normal errors.
        Block members = MatrixOf(selected.Terms);
        var qr = HouseholderQr.Factor(members.Copy(), options.Workers);
        Block coefficients = Block.ColumnOf(selected.Coefficients);
        double[] Shape() => [.. members.Times(coefficients, options.Workers).Column(0)];
        double[] Pulls() =>
            [.. logs.Zip(Shape(), (log, fitted) => Math.Min((Math.Exp(2 * (log - fitted)) - 1) / 2, StrongestPull))];
        for (int step = 0; step < ScoringSteps; step++)
        {
            RowScaling.Apply(coefficients, qr.Solve(Block.ColumnOf(Pulls())), 1, [], Into.Add);
        }

        // The level is set on each size as the profile of the other rows would have it.
        (double[] shape, double[] pulls) = (Shape(), Pulls());
        Block leverages = qr.ThinQ().RowSquares();
        double Unseen(double size, int row) =>
            size / Math.Exp(shape[row] - (pulls[row] * Math.Min(leverages[row, 0] / (1 - leverages[row, 0]), 1)));

        // The choices flatter the errors, and the more so the fewer rows hold most of them.
        double concentration =
            shape.Average(log => Math.Exp(4 * log)) / Math.Pow(shape.Average(log => Math.Exp(2 * log)), 2);
        double level =
            Math.Log(LevelOf([.. Sizes.Select(Unseen).Order()], freedom))
            + (Math.Min(concentration, MostConcentrated) * Math.Log(optimism) / 4);
        coefficients[0, 0] += level;

        // A series can dip where no node is, so it is not believed below its lower quartile.
        return new BandProfile(
            axes.Legendre(selected.Terms, axes.Middles),
            coefficients.Array,
            shape.LowerQuartile() + level,
            shape.Max() + level
        );
    }

    /// <summary>
    /// The RMS of some sorted sizes, unless the band would then hold too few or too many of them, by more than one
    /// standard error of that share. Errors are far from normal at a kink, or with no noise.
    /// </summary>
    private double LevelOf(double[] sorted, long freedom)
    {
        double level = Math.Sqrt(sorted.Average(size => size * size));
        double slack = Math.Sqrt(Confidence * (1 - Confidence) / sorted.Length);
        double Holding(double share) =>
            SortedArrayStatistics.Quantile(sorted, share) / StudentT.Quantile(Confidence, Math.Max(freedom, 1));

        bool hasTail = (1 - Confidence - slack) * sorted.Length >= 1;
        return hasTail && !Training.IsReplicated
            ? Math.Clamp(level, Holding(Confidence - slack), Holding(Confidence + slack))
            : level;
    }
}
