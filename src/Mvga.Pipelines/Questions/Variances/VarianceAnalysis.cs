using MathNet.Numerics.LinearAlgebra;
using Mvga.Bases;
using Mvga.Expansions;
using static System.FormattableString;

namespace Mvga.Questions.Variances;

/// <summary>Sobol's indices of a fit, found in the model's own coordinates, on which they do not depend.</summary>
/// <param name="fit">The fit.</param>
/// <param name="inputs">The distribution along each axis.</param>
internal sealed class VarianceAnalysis(Approximant fit, Distribution[] inputs)
{
    /// <summary>
    /// What is no polynomial is expanded on grids from this degree on, which have at most so many points.
    /// </summary>
    private const int FirstDegree = 16;
    private const double MostPoints = 300_000;
    private const int HighestDegree = 1024;

    /// <summary>Where grids would be too large, each sample has this many points.</summary>
    private const int SampleSize = 1 << 15;

    /// <summary>Grids are refined to this, which a corner's terms can reach.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>An error that may change the second decimal of an index calls for a warning.</summary>
    private const double Visible = 0.01;

    private int Dimension => inputs.Length;

    public Sensitivity Run()
    {
        (VarianceParts parts, double error) = Analyze(Rules);
        Marginal[] rules = Rules([.. inputs.Select(_ => FirstDegree)]);
        double[][] region =
        [
            .. new Nodes(Saltelli.Draw(rules, AnswerWarnings.SampleCount, seed: 1)).ToRows().Select(fit.Scales.Outward),
        ];
        List<FitWarning> warnings = [.. AnswerWarnings.AboutRegion(fit, region)];
        warnings.AddRange(warnings.Count == 0 ? AboutTails(parts, rules) : []);
        warnings.InsertRange(0, AboutCorrelation());
        if (error > Visible)
        {
            string message =
                Invariant($"The indices may be off by {Math.Min(error, 1):0e0}: the fit is too rough, or its rounding ")
                + "errors too large, over these inputs. Keep them nearer to the data, and clear of any corners.";
            warnings.Add(new FitWarning(WarningKind.NotConverged, message));
        }

        return new Sensitivity(
            parts,
            [.. inputs.Select((_, axis) => NameOf(axis))],
            inputs,
            [.. fit.Report.Warnings, .. warnings]
        );
    }

    private string NameOf(int axis) => fit.InputNames.IsEmpty ? Invariant($"x{axis}") : fit.InputNames[axis];

    private Marginal[] Rules(int[] degrees) =>
        [.. inputs.Select((input, axis) => input.RuleFor(fit, axis, degrees[axis]))];

    private double[] Values(Nodes points) =>
        DomainSample.Finite(Array.ConvertAll(fit.Unscaled.Evaluate(points), fit.Scales.Value.Outward), row =>
            fit.Scales.Outward(points.Row(row))
        );

    /// <summary>The parts, and about how far an index may be off.</summary>
    private (VarianceParts Parts, double Error) Analyze(Func<int[], Marginal[]> rules)
    {
        if (fit.Model.Family.IsPolynomial && !fit.Scales.Value.IsLog)
        {
            return Dimension == 1 ? (OnGrid(fit.Space.Degree, rules), 0) : OfPolynomial(LowerSet.For(fit.Space), rules);
        }

        bool IsAffordable(int degree) => degree <= HighestDegree && Math.Pow(degree + 1, Dimension) <= MostPoints;
        if (!IsAffordable(2 * FirstDegree))
        {
            Marginal[] drawn = rules([.. inputs.Select(_ => FirstDegree)]);
            VarianceParts sampled = Saltelli.Of(Values, drawn, SampleSize);
            return (sampled, sampled.DistanceFrom(Saltelli.Of(Values, drawn, SampleSize / 2)));
        }

        VarianceParts parts = OnGrid(FirstDegree, rules);
        double change = double.PositiveInfinity;
        for (int degree = 2 * FirstDegree; change > Tolerance && IsAffordable(degree); degree *= 2)
        {
            VarianceParts finer = OnGrid(degree, rules);
            change = finer.DistanceFrom(parts);
            parts = finer;
        }

        return (parts, change);
    }

    private (VarianceParts Parts, double Error) OfPolynomial(LowerSet terms, Func<int[], Marginal[]> rules)
    {
        const int ProbeCount = 32;

        Marginal[] marginals = rules(terms.Degrees);
        Series series = Expand(terms, marginals);
        double rounding = series.DistanceFrom(Values, Probes.Crowded(Dimension, ProbeCount));
        var parts = VarianceParts.Of(series, marginals, rounding);

        // Rounding is harmless in a constant, and beside a variation that is much larger.
        bool isConstant = parts.Total.Max() == 0 && rounding <= Tolerance * Math.Abs(parts.Mean);
        return (parts, isConstant ? 0 : rounding / parts.Deviation);
    }

    private VarianceParts OnGrid(int degree, Func<int[], Marginal[]> rules)
    {
        int[] degrees = [.. inputs.Select(_ => degree)];
        Marginal[] marginals = rules(degrees);
        return marginals is [Marginal only]
            ? VarianceParts.OnLine(Values(new Nodes([only.Points])), only)
            : VarianceParts.Of(Expand(LowerSet.Tensor(degrees), marginals), marginals, rounding: 0);
    }

    private Series Expand(LowerSet terms, Marginal[] marginals)
    {
        var cell = new Cell(
            [.. marginals.Select(input => input.Points.Min())],
            [.. marginals.Select(input => input.Points.Max())]
        );
        return Series.Interpolating(Values, terms, cell);
    }

    /// <summary>A tail that is too thin for a sample to show can still hold most of a polynomial's variance.</summary>
    private IEnumerable<FitWarning> AboutTails(VarianceParts parts, Marginal[] rules)
    {
        Box box = fit.Model.Support.Box;
        Marginal Cut(Marginal rule, int axis) => rule.Where(u => u >= box.Low[axis] && u <= box.High[axis]);
        int[] counts = [.. rules.Select(Cut).Select(rule => rule.Points.Length)];
        if (parts.Total.Max() == 0 || counts.Contains(0) || counts.Sum() == rules.Sum(rule => rule.Points.Length))
        {
            yield break;
        }

        VarianceParts within = Analyze(degrees => [.. Rules(degrees).Select(Cut)]).Parts;
        if (parts.Deviation > Math.Sqrt(2) * within.Deviation)
        {
            yield return new FitWarning(
                WarningKind.Unsupported,
                "Most of the variance comes from rare inputs beyond the range of the data, where the fit is an "
                    + "extrapolation. Cut the distributions off at that range."
            );
        }
    }

    /// <summary>Of the inputs that vary as in the data, one may be largely a linear function of the others.</summary>
    private IEnumerable<FitWarning> AboutCorrelation()
    {
        // A multiple correlation from which on the shares mislead, and a ridge that keeps a perfect one finite.
        const double Strong = 0.6;
        const double Ridge = 1e-9;

        int[] axes = [.. Enumerable.Range(0, Dimension).Where(axis => inputs[axis].IsOfData)];
        if (fit.NodeSummary is not { } summary || axes.Length < 2 || summary.Count <= axes.Length)
        {
            yield break;
        }

        double Entry(int i, int j) =>
            i == j ? 1 + Ridge : summary.Correlations[axes[Math.Max(i, j)]][axes[Math.Min(i, j)]];
        Vector<double> inflations = Matrix<double>.Build.Dense(axes.Length, axes.Length, Entry).Inverse().Diagonal();
        int worst = inflations.MaximumIndex();

        // The adjustment takes out what a few rows would show by chance.
        double correlation = Math.Sqrt(1 - ((summary.Count - 1.0) / (summary.Count - axes.Length) / inflations[worst]));
        if (correlation >= Strong)
        {
            yield return new FitWarning(
                WarningKind.Unsupported,
                Invariant($"The inputs are correlated in the data: {NameOf(axes[worst])} follows the others with a ")
                    + Invariant(
                        $"correlation of {correlation:0.00}. The shares take them as independent, so they mean "
                    )
                    + "little here. Fit fewer inputs, or give ranges in which each can vary by itself."
            );
        }
    }
}
