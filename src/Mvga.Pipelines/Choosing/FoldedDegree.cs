using Mvga.Choosing.SmallDesigns;
using Mvga.Driver;

namespace Mvga.Choosing;

/// <summary>
/// Chooses the degree of a fit with bounds or with another loss, by fitting without each fold of its nodes.
/// </summary>
/// <remarks>Such a fit is not linear in its data, so no formula gives its errors at nodes left out.</remarks>
internal sealed class FoldedDegree
{
    private const int LeastNodes = 3;
    private const int MostRows = 400;
    private const int MostTerms = 170;
    private const int MostFolds = 10;

    /// <summary>The search ends after so many degrees in a row have brought nothing.</summary>
    private const int Patience = 4;

    /// <summary>A higher degree must lower the deviance by this much, which chance seldom does.</summary>
    private const double ClearMargin = 4;

    /// <summary>Errors below this share of the typical datum are what rounding and the iterations leave.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Seven median errors are about five standard deviations. Beyond that, a row is an outlier.</summary>
    private const double OutlyingMedians = 7;

    /// <summary>A calm fit with errors more than this many times as large does not replace one that swings.</summary>
    private const double FarWorse = 2;

    /// <summary>
    /// The degree of least squares replaces that of the folds if its residuals are this many times less.
    /// </summary>
    private const double FarBetter = 3;

    private readonly Problem _sample;
    private readonly Axes _axes;
    private readonly FitOptions _options;
    private readonly int[][] _foldOfRow;
    private readonly int _folds;
    private readonly int _nodes;
    private readonly double _rounding;

    private FoldedDegree(Problem sample, Axes axes, FitOptions options)
    {
        _sample = sample;
        _axes = axes;
        _options = options;
        var numbers = new NodeNumbers();
        int[] NodesOf(Condition condition) => RowKinds.IsMeasured(condition) ? numbers.Of(condition.Nodes) : [];
        int[][] nodeOfRow = [.. sample.Conditions.Select(NodesOf)];
        _nodes = numbers.Count;
        _folds = Math.Min(MostFolds, _nodes);
        int[] foldOfNode = NodeSample.Folds(_nodes, _folds);
        _foldOfRow = Array.ConvertAll(nodeOfRow, nodes => Array.ConvertAll(nodes, node => foldOfNode[node]));

        IEnumerable<double> sizes = sample
            .Conditions.Where(RowKinds.IsMeasured)
            .SelectMany(condition =>
                condition.Data.Zip(condition.Weights, (datum, weight) => Math.Abs(datum * weight))
            );
        _rounding = Rounding * Statistics.Quantile(sizes.Where(size => size > 0).DefaultIfEmpty(1), 0.5);
    }

    private bool ResistsOutliers => _options.Loss is Loss.Huber or Loss.Bisquare or Loss.Absolute;

    public static Approximant Fit(Problem problem, Axes axes, FitOptions options)
    {
        Approximant fit = ByFolds(problem, axes, options);
        bool maySurpass = fit.Space.Degree < Axis.CalmDegree && problem.WithoutBounds().RowCount <= MostRows;
        return maySurpass ? Reviewed(fit, problem, axes, options) : fit;
    }

    /// <summary>
    /// Folds cannot test a degree that needs every node, as in a small design. The choice for least squares knows such
    /// cases, and its degree is taken if that fits far better.
    /// </summary>
    private static Approximant Reviewed(Approximant fit, Problem problem, Axes axes, FitOptions options)
    {
        Problem free = problem.WithoutBounds();
        if (!free.Conditions.Any(RowKinds.IsMeasured))
        {
            return fit;
        }

        Approximant plain = SecondLook.ChooseDegree(free, maxDegree: null, options.WithLoss(Loss.Squares)).Fit;

        // A high degree may only be chasing a stray.
        bool isCandidate = plain.Space.Degree > fit.Space.Degree && plain.Space.Degree <= Axis.CalmDegree;
        if (!isCandidate || plain.Report.Has(WarningKind.Outliers))
        {
            return fit;
        }

        Approximant higher = Fitting.Fit(problem, axes.DeterminableSpace(plain.Space.Degree), options);
        if (TypicalResidual(higher, free) * FarBetter >= TypicalResidual(fit, free))
        {
            return fit;
        }

        bool isDoubted = higher.Report.Warnings.IsEmpty && !plain.Report.Warnings.IsEmpty;
        return isDoubted ? higher.And(plain.Report.Warnings[0]) : higher;
    }

    /// <summary>The size of the weighted residuals that three quarters of the measured rows stay within.</summary>
    private static double TypicalResidual(Approximant fit, Problem problem) =>
        Statistics.Quantile(
            problem.Conditions.Where(RowKinds.IsMeasured).SelectMany(rows => ErrorsOf(fit, rows)),
            0.75
        );

    private static IEnumerable<double> ErrorsOf(Approximant fit, Condition condition) =>
        FreshCheck.Errors(fit, condition).Select((error, row) => condition.Rows.Weight(row) * Math.Abs(error));

    private static Approximant ByFolds(Problem problem, Axes axes, FitOptions options)
    {
        var search = new FoldedDegree(NodeSample.Of(problem, MostRows), axes, options);
        List<Trial> improvements = search._nodes >= LeastNodes ? search.Improvements() : [];
        if (improvements.Count == 0)
        {
            // Either the nodes are too few, or this gives the error that names the bounds at fault.
            int degree = search._nodes >= LeastNodes ? search.HighestDegree() : search.DegreeThroughAll();
            Approximant untested = Fitting.Fit(problem, axes.DeterminableSpace(degree), options);
            return untested.Report.Warnings.IsEmpty ? untested.And(ChoiceWarnings.NoEvidence) : untested;
        }

        Approximant? best = null;
        foreach (Trial trial in Enumerable.Reverse(improvements))
        {
            Approximant fit = Fitting.Fit(problem, axes.DeterminableSpace(trial.Degree), options);
            fit = fit.With(fit.Report.Facts with { PredictionError = search.PredictionError(trial.Errors) });
            if (!fit.Report.Has(WarningKind.Oscillation))
            {
                return best is null || trial.Errors.Sum() <= FarWorse * improvements[^1].Errors.Sum() ? fit : best;
            }

            best ??= fit;
        }

        return best!;
    }

    /// <summary>For one or two measured nodes: the degree that passes through them and the exact rows.</summary>
    private int DegreeThroughAll() =>
        _nodes + _sample.ExactRowCount <= 1 ? 0 : PlainFit.HighestWithin(_nodes + _sample.ExactRowCount, _axes);

    private int HighestDegree()
    {
        int rows = _foldOfRow.Sum(folds => folds.Length);

        // A robust fit needs a majority of rows to spare, or it could not tell which are the outliers.
        double share = ResistsOutliers ? 0.5 : 0.75;
        return PlainFit.HighestWithin((int)Math.Min(MostTerms, (share * rows) + _sample.ExactRowCount), _axes);
    }

    /// <summary>The degrees that predict clearly better than all before them, in rising order.</summary>
    private List<Trial> Improvements()
    {
        List<Trial> improvements = [];
        int highest = HighestDegree();
        for (int degree = 0; degree <= highest; degree++)
        {
            _options.Report("choose degree", degree, highest + 1);
            Trial? best = improvements.LastOrDefault();
            if (best is not null && (degree > best.Degree + Patience || best.Errors.Max() <= _rounding))
            {
                break;
            }

            if (ErrorsAt(degree) is { } errors && (best is null || Gain(best.Errors, errors) > ClearMargin))
            {
                improvements.Add(new Trial(degree, errors));
            }
        }

        return improvements;
    }

    /// <summary>The fall in deviance. For absolute errors, the size of an outlier cancels in it.</summary>
    private double Gain(double[] before, double[] after)
    {
        if (ResistsOutliers)
        {
            double scale = Math.Max(Statistics.Quantile(after, 0.5) / Math.Log(2), _rounding);
            return 2 * before.Zip(after, (old, now) => old - now).Sum() / scale;
        }

        double ratio = (Statistics.RootMeanSquare(before) + _rounding) / (Statistics.RootMeanSquare(after) + _rounding);
        return 2 * _nodes * Math.Log(ratio);
    }

    /// <summary>The size of the weighted error at every measured row, or null if the constraints cannot hold.</summary>
    private double[]? ErrorsAt(int degree)
    {
        List<double> errors = [];
        PolynomialSpace space = _axes.DeterminableSpace(degree);
        for (int fold = 0; fold < _folds; fold++)
        {
            if (FitWithout(fold, space) is not { } fit)
            {
                return null;
            }

            foreach (Condition leftOut in Part(own => own == fold).Where(RowKinds.IsMeasured))
            {
                errors.AddRange(ErrorsOf(fit, leftOut));
            }
        }

        return [.. errors];
    }

    private Approximant? FitWithout(int fold, PolynomialSpace space)
    {
        try
        {
            return Fitting.Fit(Problem.Of(Part(own => own != fold)), space, _options.WithProgress(null));
        }
        catch (ArgumentException) when (!_sample.Conditions.All(RowKinds.IsMeasured))
        {
            return null;
        }
    }

    /// <summary>The measured rows of some folds, with all constraints and bounds.</summary>
    private Condition[] Part(Func<int, bool> hasFold) =>
        [
            .. _sample.Conditions.Select(
                (condition, index) => NodeSample.Keeping(condition, row => hasFold(_foldOfRow[index][row]))
            ),
        ];

    private double PredictionError(double[] errors)
    {
        double limit = ResistsOutliers ? OutlyingMedians * Statistics.Quantile(errors, 0.5) : double.PositiveInfinity;
        return Statistics.RootMeanSquare(errors.Where(error => error <= limit));
    }

    private sealed record Trial(int Degree, double[] Errors);
}
