using System.Collections.Immutable;
using Mvga.Assessment;
using Mvga.Driver;
using Mvga.Selection;
using static System.FormattableString;

namespace Mvga;

/// <summary>A fit at the total degree that predicts best at new nodes, and the errors at every degree.</summary>
public sealed class DegreeChoice
{
    private DegreeChoice(Approximant fit, double[] errors)
    {
        Fit = fit;
        Errors = [.. errors];
    }

    /// <summary>The fit of all rows at the chosen degree. It lacks the powers that an input has too few levels for.</summary>
    public Approximant Fit { get; }

    /// <summary>The degree with the least error to expect of a new measurement.</summary>
    /// <remarks>
    /// It need not have the least of the <see cref="Errors"/>, which do not see a swing between the nodes, and which
    /// one far or heavy node can dominate.
    /// </remarks>
    public int Degree => Fit.Space.Degree;

    /// <summary>
    /// For each degree from 0, the root mean square of the weighted error at a row when its node is left out.
    /// </summary>
    /// <remarks>
    /// A node that the others cannot predict at all, such as the only one at some level, is not counted. The error is
    /// infinite where more than a quarter are such, or where exact constraints cannot hold. Of more than 3,000 nodes,
    /// that many are counted.
    /// </remarks>
    public ImmutableArray<double> Errors { get; }

    /// <summary>The degree, the range tried and the error.</summary>
    public override string ToString() =>
        Invariant($"degree {Degree}, chosen from 0 to {Errors.Length - 1}, ")
        + (
            double.IsFinite(Errors[Degree])
                ? Invariant($"with leave-one-out error {Errors[Degree]:0.00e0}")
                : "with too few nodes to leave one out"
        );

    /// <summary>The choice among plain fits, up to a given degree or to the highest that the rows can bear.</summary>
    internal static DegreeChoice Of(Problem problem, int? maxDegree, FitOptions options)
    {
        // This refuses a degree that is negative, or past the limit.
        _ = PolynomialSpace.TotalDegree(problem.Dimension, maxDegree ?? 0);
        var source = ScaledProblem.Of(problem, options);
        bool isRobust = JudgedRows.IsRobust(options.Loss);
        PlainFit[] FitsOf(ScaledProblem rows) =>
            PlainFit.AtEachDegree(
                TrainingSet.Of(isRobust ? RobustChoice.Tamed(rows, options) : rows),
                maxDegree,
                options
            );

        // Values and slopes that come with no weights are compared in balance, so that their units do not choose.
        bool isMixed = !source.HasWeights && KindWeights.AreNeeded(problem);
        PlainFit[] fits = FitsOf(source);
        PlainFit[] compared = isMixed ? FitsOf(source.With(problem.Balanced())) : fits;
        IEnumerable<PlainFit> feasible = PlainFit
            .WithHalfQuadratics(compared, options)
            .Where(fit => fit.IsFeasible)
            .DefaultIfEmpty(compared[^1]);
        Approximant fit = ModelChoice.Best(feasible, isRobust ? options.WithLoss(Loss.Squares) : options).Fit;
        fit = isRobust || isMixed ? Fitting.Fit(source.Problem, fit.Space, options.WithoutScales()) : fit;

        // A degree beyond the last adds no term that the rows can see.
        double ErrorAt(int degree) =>
            fits[Math.Min(degree, fits.Length - 1)] is { IsFeasible: true } plain
                ? plain.LeftOut.Error(_ => true)
                : double.PositiveInfinity;

        return new DegreeChoice(
            source.Outward(fit),
            [.. Enumerable.Range(0, (maxDegree ?? Math.Max(fits.Length - 1, fit.Space.Degree)) + 1).Select(ErrorAt)]
        );
    }
}
