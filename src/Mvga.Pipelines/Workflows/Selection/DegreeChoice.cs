using System.Collections.Immutable;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Workflows;
using Mvga.Workflows.Selection;

namespace Mvga;

/// <summary>A fit at the total degree that predicts left-out rows best, and the errors from which it was chosen.</summary>
public sealed class DegreeChoice
{
    /// <summary>Errors that differ by less than this fraction of the data's size differ by rounding alone.</summary>
    private const double Rounding = 1e-14;

    private DegreeChoice(Approximant fit, double[] errors) => (Fit, Errors) = (fit, [.. errors]);

    /// <summary>The fit of all rows at the chosen degree.</summary>
    public Approximant Fit { get; }

    /// <summary>The lowest degree whose error is the least, to within rounding.</summary>
    public int Degree => Fit.Space.Degree;

    /// <summary>For each degree from 0, the root mean square of the weighted error at a row when that one row is left out.</summary>
    /// <remarks>It is infinite where some row cannot be predicted from the others, or where exact constraints cannot hold.</remarks>
    public ImmutableArray<double> Errors { get; }

    /// <summary>The degree, the range tried and the error.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"degree {Degree}, chosen from 0 to {Errors.Length - 1}, with leave-one-out error {Errors[Degree]:0.00e0}"
        );

    internal static DegreeChoice Of(Problem problem, int maxDegree, FitOptions options)
    {
        JudgedBasis basis = Fitting.BasisFor(
            PolynomialSpace.TotalDegree(problem.Dimension, maxDegree),
            problem.InnerProduct,
            options
        );
        var data = RightHandSide.Of(problem);
        options.Report("choose degree", 0, problem.RowCount);
        double[] errors = LeaveOneOut.Errors(basis.Orthogonal, data, options.Workers);
        double least = errors.Min() + (Rounding * data.Scale);
        int degree =
            double.IsFinite(least) ? Array.FindIndex(errors, error => error <= least)
            : problem.Conditions.Any(condition => condition.IsExact) ? maxDegree
            : 0;
        Approximant fit =
            degree == maxDegree ? Solving.Solve(basis, problem, options) : Fitting.Fit(problem, degree, options);
        return new DegreeChoice(
            double.IsFinite(least)
                ? fit
                : fit.And(
                    new FitWarning(
                        WarningKind.NotConverged,
                        "At every degree some row cannot be predicted from the others, so the data gives no reason for this degree. Add rows, or choose the degree yourself."
                    )
                ),
            errors
        );
    }
}
