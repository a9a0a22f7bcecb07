using Mvga.Assessment;
using Mvga.Assessment.Swings;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using static System.FormattableString;

namespace Mvga.Reviews;

/// <summary>Finds out whether a fit solves the equation that is most of its rows.</summary>
/// <remarks>
/// The residuals of values are their errors, but those of an equation say little. At too low a degree least squares
/// can even prefer 0 to any likeness of the solution. So the rows are fitted again at higher degrees.
/// </remarks>
internal sealed class EquationCheck
{
    /// <summary>A fit is wrong where a better one differs from it by this part of the range.</summary>
    private const double Different = 0.05;

    /// <summary>A fit is better if it leaves this part of the residuals. Noise stays at any degree.</summary>
    private const double Better = 0.7;

    /// <summary>If the residuals could move the fit by no more than this part of the range, it has converged.</summary>
    private const double Converged = 1e-3;

    /// <summary>
    /// In a large space this part will do. A higher degree is costly there, and magnifies the residuals little more.
    /// </summary>
    private const double ConvergedInLargeSpace = 0.07;

    private const int LargeSpace = 300;

    /// <summary>Given values are lost if their misses have this root mean square, as a part of the range.</summary>
    private const double Lost = 0.15;

    /// <summary>Fewer misses than this cannot show that they are noise.</summary>
    private const int EnoughForNoise = 6;

    /// <summary>Each higher degree has about this many times the terms of the one before.</summary>
    private const double Growth = 1.5;

    /// <summary>The degree rises again only while that adds no more than this many terms to the fit's own.</summary>
    private const int SpareTerms = 100;

    /// <summary>The terms stay within this part of the rows, or the residuals would vanish for want of rows.</summary>
    private const double MostOfRows = 0.8;

    /// <summary>
    /// Up to a degree of this times the root of their number, even nodes along an axis hold a fit firmly.
    /// </summary>
    private const double FirmDegree = 2.8;

    /// <summary>The conditions are loose if a higher degree lets errors grow this many times more.</summary>
    private const double Looser = 100;

    private const int SampledNodes = 128;

    private const string Remedy =
        "Raise the degree, or let Pde.SolveTo do so. If that does not settle it, add nodes or a missing condition.";

    private readonly Approximant _fit;
    private readonly Problem _problem;
    private readonly Nodes _sample;
    private readonly double[] _values;
    private readonly DataRange _range;
    private readonly OrdinaryEquation? _onLine;

    public EquationCheck(Approximant fit, Problem problem)
    {
        _fit = fit;
        _problem = problem;
        _sample = Nodes.Of(
            problem.Dimension,
            problem.Conditions.SelectMany(condition => SampleOf(condition.Nodes).ToRows())
        );
        _values = fit.Evaluate(_sample);
        _range = DataRange.OfValues(problem).Including(_values);
        _onLine = OrdinaryEquation.Of(fit, problem);
    }

    /// <summary>The warning that the fit is not the solution, or null if nothing shows that.</summary>
    public FitWarning? Doubt(FitOptions options) =>
        DoubtBeside(HasConverged(_fit) || IsLimitedByNoise() ? [] : HigherFits(options));

    /// <summary>The same, given other fits of the same rows. They are made only as far as they are needed.</summary>
    public FitWarning? DoubtBeside(IEnumerable<Approximant> others) =>
        _onLine?.MissingCondition()
        ?? LostValues()
        ?? others.Select(other => RefutationBy(other) ?? LoosenessOf(other)).FirstOrDefault(doubt => doubt is not null)
        ?? _onLine?.CoarseNodes(_range);

    /// <summary>The warning if the other meets the rows clearly better, and is clearly different.</summary>
    private FitWarning? RefutationBy(Approximant other)
    {
        double[] values = other.Evaluate(_sample);
        int worst = Enumerable.Range(0, values.Length).MaxBy(node => Math.Abs(values[node] - _values[node]));
        bool differs = Math.Abs(values[worst] - _values[worst]) > Different * _range.Including(values).Spread;
        bool isBetter = other.Report.ResidualStandardDeviation <= Better * _fit.Report.ResidualStandardDeviation;
        if (!differs || !isBetter)
        {
            return null;
        }

        return new FitWarning(
            WarningKind.WeaklyDetermined,
            $"At {Require.Point(_sample.Row(worst))} the fit is {Text(_values[worst])}, but one of degree "
                + Invariant($"{other.Space.Degree} meets the equation better and is {Text(values[worst])} there. ")
                + Remedy
        );
    }

    /// <summary>A missing condition shows only at a degree that has room for a second solution.</summary>
    /// <remarks>On a line the conditions have been counted.</remarks>
    private FitWarning? LoosenessOf(Approximant other)
    {
        double nodesAlongAxis = Math.Pow(_problem.RowCount, 1.0 / _problem.Dimension);
        bool areNodesAmple = other.Space.Degree <= FirmDegree * Math.Sqrt(nodesAlongAxis);
        bool isLooser = other.Model.Support.LargestDeviation > Looser * _fit.Model.Support.LargestDeviation;
        bool isLoose =
            other.Report.Has(WarningKind.Undetermined) || (isLooser && other.Report.Has(WarningKind.WeaklyDetermined));
        if (_onLine is not null || !areNodesAmple || !isLoose)
        {
            return null;
        }

        return new FitWarning(
            WarningKind.WeaklyDetermined,
            Invariant($"At degree {other.Space.Degree}, quite different functions meet these conditions about as ")
                + "well, so this fit is only the smoothest of them. Add a condition; one may be missing on a part of "
                + "the boundary."
        );
    }

    private static Nodes SampleOf(Nodes nodes) => nodes.Subset(StratifiedSample.Of(nodes.Count, SampledNodes));

    private static double ResidualNormOf(Approximant fit) =>
        fit.Report.ResidualStandardDeviation * Math.Sqrt(fit.Report.DegreesOfFreedom);

    private bool HasConverged(Approximant fit)
    {
        double allowed = fit.Space.Size >= LargeSpace ? ConvergedInLargeSpace : Converged;
        return !(ResidualNormOf(fit) * fit.Model.Support.LargestDeviation > allowed * _range.Spread);
    }

    /// <summary>The warning for values that the equation outweighs, or null if all are about met.</summary>
    private FitWarning? LostValues()
    {
        foreach ((Condition condition, ConditionResidual residual) in _problem.Conditions.Zip(_fit.Report.Residuals))
        {
            double factor = DataRange.AreValues(condition.Rows)
                ? Math.Abs(condition.Rows.Terms[0].Constant)
                : double.NaN;
            if (residual.Rms / factor > Lost * _range.Spread && !MissesAreNoise(condition))
            {
                double[] misses = FreshCheck.Errors(_fit, condition);
                int worst = Enumerable.Range(0, misses.Length).MaxBy(row => Math.Abs(misses[row]));
                double given = condition.DataArray[worst];
                return new FitWarning(
                    WarningKind.WeaklyDetermined,
                    $"At {Require.Point(condition.Nodes.Row(worst))} the fit is {Text(given + misses[worst])} where "
                        + $"{Text(given)} is given, since it cannot meet the equation and that value too. {Remedy}"
                );
            }
        }

        return null;
    }

    /// <summary>
    /// Whether noisy values leave most of the residuals. A higher degree would only follow that noise.
    /// </summary>
    private bool IsLimitedByNoise()
    {
        IEnumerable<double> WeightedMisses(Condition values) =>
            FreshCheck.Errors(_fit, values).Select((miss, row) => miss * values.Rows.Weight(row));

        IEnumerable<Condition> noisy = _problem.Conditions.Where(condition =>
            condition is { IsExact: false, Nodes.Count: > 0 }
            && DataRange.AreValues(condition.Rows)
            && MissesAreNoise(condition)
        );
        return noisy.SelectMany(WeightedMisses).Aggregate(0.0, double.Hypot) >= Better * ResidualNormOf(_fit);
    }

    /// <summary>Whether the misses at neighbouring nodes differ by about as much as they differ from 0.</summary>
    private bool MissesAreNoise(Condition values)
    {
        var cloud = NodeCloud.Of(values);
        if (cloud.Count < EnoughForNoise)
        {
            return false;
        }

        double[] all = FreshCheck.Errors(_fit, values);
        double[] misses = Array.ConvertAll(cloud.Addresses, address => all[address.Node]);
        double[] steps = [.. misses.Select((miss, node) => miss - misses[cloud.NeighbourOf(node)])];
        return Block.ColumnOf(steps).SafeNorm() > Block.ColumnOf(misses).SafeNorm();
    }

    /// <summary>Fits of ever higher degree, until one has converged or swings.</summary>
    private IEnumerable<Approximant> HigherFits(FitOptions options)
    {
        Approximant latest = _fit;
        foreach (PolynomialSpace space in HigherSpaces().TakeWhile(_ => !HasConverged(latest)))
        {
            Approximant? higher = FitIn(space, options);
            if (higher is null || higher.Report.Has(WarningKind.Oscillation))
            {
                yield break;
            }

            latest = higher;
            yield return higher;
        }
    }

    /// <summary>
    /// Null if that fit is refused, as for want of memory. The user's own has succeeded all the same.
    /// </summary>
    private Approximant? FitIn(PolynomialSpace space, FitOptions options)
    {
        try
        {
            return Fitting.Fit(_problem, space, options.WithProgress(null));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Total degrees above the fit's, as far as the rows and the memory bear them.</summary>
    private IEnumerable<PolynomialSpace> HigherSpaces()
    {
        // An even or odd solution gains only at every other degree.
        const int LeastStep = 2;
        double SizeOf(int degree) => PolynomialSpace.SizeOf(_problem.Dimension, degree);
        bool IsBorne(int degree) =>
            SizeOf(degree) <= Math.Min(MostOfRows * _problem.RowCount, Limits.BasisSize)
            && Require.Fits(TileStore.SizeOf(_problem.RowCount, (int)SizeOf(degree), extended: true));

        int degree = _fit.Space.Degree;
        while (IsBorne(degree + LeastStep))
        {
            double wanted = Growth * SizeOf(degree);
            degree += LeastStep;
            while (SizeOf(degree + 1) <= wanted && IsBorne(degree + 1))
            {
                degree++;
            }

            yield return PolynomialSpace.TotalDegree(_problem.Dimension, degree);
            if (SizeOf(degree + LeastStep) > _fit.Space.Size + SpareTerms)
            {
                yield break;
            }
        }
    }

    private string Text(double value)
    {
        const int DigitsShown = 4;
        return Digits.Text(value, DigitsShown, _range.Low, _range.High);
    }
}
