using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Bounded;
using Mvga.Stages.Solve.Robust;
using static System.FormattableString;

namespace Mvga.Driver;

/// <summary>A fit with another loss than squares, with bounds, or with both.</summary>
/// <remarks>
/// Where the data leaves a bounded quantity open, or nearly so as in a wide gap, its basis lacks polynomials that the
/// bounds need, or is too large there to resolve them. A wider basis, on the rows of the bounds too, has neither fault.
/// </remarks>
internal sealed class RobustFit
{
    /// <summary>From this R² on, the residuals are within a hundredth of the scatter of the data.</summary>
    private const double CloseFit = 0.9999;

    /// <summary>A fit still follows an outlier if it goes this part of the way to it.</summary>
    private const double FollowedFraction = 0.1;

    private readonly Problem _problem;
    private readonly Solution _leastSquares;
    private readonly ReducedProblem _reduced;
    private readonly Outlier[] _outliers;
    private readonly LossFit _minimum;
    private readonly BoundedFit _bounded;
    private readonly bool _isWide;
    private readonly bool _isOpen;

    private RobustFit(ReducedProblem reduced, Problem problem, Solution leastSquares, Outlier[] outliers)
    {
        _problem = problem;
        _leastSquares = leastSquares;
        _reduced = reduced;
        _outliers = outliers;
        _isWide = !reduced.IsOrthonormal;
        RowIndex[] leftOut = Array.ConvertAll(outliers, outlier => outlier.Row.Origin);
        _minimum = reduced.Minimize(_isWide ? null : leastSquares.Model.Coefficients, leftOut);
        _bounded = reduced.Feasible.Measure(_minimum.Coefficients);
        bool areEnforced = reduced.Feasible.Rows.Rows > 0;
        _isOpen =
            !_isWide
            && areEnforced
            && BoundRows.AreOpen(reduced.Feasible.BoundsAtNodes, leastSquares.Model, reduced.Workers);
        Solution = reduced.SolutionAt(_bounded) with { DegreesOfFreedom = leastSquares.DegreesOfFreedom };
    }

    public Solution Solution { get; }

    public bool NeedsWiderBasis => _isOpen || !_bounded.MeetsBounds;

    private FitOptions Options => _reduced.Options;

    /// <param name="basis">A basis that is good for any data.</param>
    /// <param name="problem">With its bounds.</param>
    /// <param name="leastSquares">The solution without the bounds.</param>
    /// <param name="options">With the loss.</param>
    public static RobustFit Of(JudgedBasis basis, Problem problem, Solution leastSquares, FitOptions options)
    {
        var reduced = new ReducedProblem(basis.Basis, basis.Values, problem, options) { IsOrthonormal = true };
        Outlier[] outliers = Assessor.OutliersOf(leastSquares, problem, reduced.Workers);
        return new RobustFit(reduced, problem, leastSquares, outliers);
    }

    /// <summary>The rows of the data and of the bounds, on which to build a wider basis.</summary>
    public InnerProduct WiderRows() => BoundRows.WithData(_reduced.Feasible.BoundsAtNodes, _problem.InnerProduct);

    /// <summary>The same fit on a basis of those rows.</summary>
    public RobustFit On(Basis wide)
    {
        Require.That(
            !_isOpen || Options.Loss is not (Loss.Absolute or Loss.Largest),
            $"The loss {Options.Loss} does not support bounds on what the data leaves undetermined at {wide.Space}. "
                + $"Lower the degree, or add data."
        );
        var values = MemberValues.On(_problem.InnerProduct, wide.Family);
        var reduced = new ReducedProblem(wide, values, _problem, Options) { IsOrthonormal = false };
        return new RobustFit(reduced, _problem, _leastSquares, _outliers);
    }

    /// <summary>The fit with its report, given the basis that it was made on.</summary>
    /// <exception cref="ArgumentException">The bounds cannot hold, or not on that basis.</exception>
    public Approximant Conclude(JudgedBasis basis)
    {
        RequireFeasible();
        Approximant fit = _isWide
            ? Conclusion.Of(Solution, _problem, Options)
            : Conclusion.Of(Solution, basis, _problem, Options);
        double scale = Solution.Model.Scale;
        ReportFacts facts = fit.Report.Facts with
        {
            Pending = fit.Report.Facts.Pending! with { Followed = StillFollowed(scale) },
            OrthogonalityLoss = basis.Quality.Loss,
            Drift = basis.Quality.Drift.Size,
            Loss = Options.Loss,
            LossScale = scale * _minimum.Scale,
            LossValue = scale * _minimum.Value,
            LossLowerBound = scale * _minimum.LowerBound,
            ActiveBounds = _bounded.ActiveBounds,
        };
        fit = fit.With(facts);
        Model free = _leastSquares.Model;
        if (_isWide && free.Rank < free.Space.Size)
        {
            string message =
                Invariant($"The data determines only {free.Rank} of {free.Space.Size} coefficients. ")
                + "The result is one of many that fit it equally well within the bounds. "
                + "Lower the degree, or add data.";
            fit = fit.And(new FitWarning(WarningKind.RankDeficient, message));
        }

        return DoubtOf(facts) is { } doubt ? fit.And(new FitWarning(WarningKind.NotConverged, doubt)) : fit;
    }

    /// <summary>Only a basis that resolves the bounds can prove them contradictory.</summary>
    private void RequireFeasible()
    {
        const string Remedy = "Pipeline.Fit builds a basis that suits the bounds.";
        string? conflict = _bounded.Conflict;
        Require.That(!_isOpen, $"A bound limits what the rows of this basis leave undetermined. {Remedy}");
        Require.That(
            _isWide || conflict is null,
            $"On this basis these bounds cannot all be met: {conflict}. "
                + $"Relax one if they are at odds. Otherwise {Remedy}"
        );
        Require.That(
            conflict is null,
            $"No polynomial of {Solution.Model.Space} meets these bounds, which contradict each other or the degree: "
                + $"{conflict}. Relax or remove one, or raise the degree."
        );
    }

    /// <summary>Why the result may not be the minimum that was asked for, or null.</summary>
    private string? DoubtOf(ReportFacts facts)
    {
        if (!_bounded.MeetsBounds)
        {
            return "The search for the best fit within the bounds did not converge, and the report's residuals show "
                + "by how much they are broken. Lower the degree.";
        }

        // A fit that all but meets every row has rejected none that matters.
        (int rows, int unknowns) = (_reduced.RowCount, _reduced.Unknowns);
        if (_minimum.Scale is not null && facts.RSquared < CloseFit && rows <= 2 * unknowns)
        {
            return Invariant($"{unknowns} coefficients can meet half of the {rows} rows exactly, ")
                + $"so the median residual is no measure of the noise, and the loss {facts.Loss} may reject good rows. "
                + "Lower the degree, or add rows.";
        }

        if (_minimum.HasLostRank && !_isWide)
        {
            return $"The loss {facts.Loss} rejected so many rows that the others do not determine the fit. "
                + "Lower the degree, or use Loss.Absolute.";
        }

        if (_minimum.HasConverged)
        {
            return null;
        }

        string gap = facts.LossValue is null
            ? "its weights and coefficients were still changing"
            : Invariant($"it reached {facts.LossValue:G9}, and the minimum may be as low as {facts.LossLowerBound:G9}");
        return $"The iteration for the loss {facts.Loss} did not converge: {gap}. Lower the degree.";
    }

    /// <summary>The outliers of least squares, if the loss has not freed the fit of them.</summary>
    private Outlier[] StillFollowed(double scale)
    {
        bool IsFollowed(Outlier outlier)
        {
            (int condition, int node) = outlier.Row.Origin;
            double miss = scale * Solution.RowResiduals![condition][node] / outlier.Row.Weight;
            return miss / (outlier.Row.Datum - outlier.Expected) < 1 - FollowedFraction;
        }

        return Array.FindAll(_outliers, IsFollowed);
    }
}
