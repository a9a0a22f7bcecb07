using Mvga.Assessment;
using Mvga.Bases.Tiles;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>
/// What the solve stage makes of a problem on one basis, before the driver takes it or tries another.
/// </summary>
/// <param name="Basis">The basis.</param>
/// <param name="Problem">With its bounds.</param>
/// <param name="Solution">With any loss and bounds.</param>
/// <param name="Robust">How the loss and the bounds fared, or null for plain least squares.</param>
internal sealed record Trial(JudgedBasis Basis, Problem Problem, Solution Solution, RobustFit? Robust)
{
    public static Trial Of(JudgedBasis basis, Problem problem, FitOptions options) =>
        Of(basis, problem, Solver.Solve(basis.Orthogonal, RightHandSide.Of(problem.WithoutBounds()), options), options);

    /// <summary>The same, given the least-squares solution without the bounds.</summary>
    public static Trial Of(JudgedBasis basis, Problem problem, Solution leastSquares, FitOptions options)
    {
        bool isPlain = options.Loss == Loss.Squares && !problem.HasBounds;
        Drift drift = basis.Quality.Drift;
        if (basis.Orthogonal.CanBeSharpened && (isPlain ? drift.Harms(leastSquares) : drift.Size > Drift.Harmless))
        {
            Orthogonalization sharp = basis.Orthogonal.Sharpened(options.Workers);
            var quality = BasisQuality.Of(sharp, Drift.Of(sharp, problem.InnerProduct));
            return Of(new JudgedBasis(sharp, quality), problem, options);
        }

        RobustFit? robust = isPlain ? null : RobustFit.Of(basis, problem, leastSquares, options);
        return new Trial(basis, problem, robust?.Solution ?? leastSquares, robust);
    }

    /// <summary>The fit with its report.</summary>
    /// <exception cref="ArgumentException">The exact rows or the bounds are not met.</exception>
    public Approximant Conclude(FitOptions options)
    {
        Solution.Verdict.RequireMet();
        return Robust?.Conclude(Basis) ?? Conclusion.Of(Solution, Basis, Problem, options);
    }
}
