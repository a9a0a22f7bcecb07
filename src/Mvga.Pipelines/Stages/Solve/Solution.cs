using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>What the solve stage hands on: a model, and how well it meets each condition.</summary>
/// <param name="Model">The fitted function.</param>
/// <param name="Conditions">The residuals, in units of the model's scale.</param>
/// <param name="DataNorm">The norm of the weighted data, in those units.</param>
internal sealed record Solution(Model Model, ConditionSums[] Conditions, double DataNorm)
{
    /// <summary>The norm of the weighted residuals, in units of the model's scale.</summary>
    public double ResidualNorm => Math.Sqrt(Conditions.Sum(condition => condition.Sums.Squares));

    /// <summary>The fitted rows, less the coefficients that they had to determine.</summary>
    public long DegreesOfFreedom { get; init; } =
        Conditions.Where(condition => !condition.IsExact).Sum(condition => condition.Sums.Count)
        - (Model.Rank - Model.Covariance.Fixed.Columns);

    /// <summary>The standard deviation of the weighted residuals, in the units of the data.</summary>
    public double Noise => Model.Scale * ResidualNorm / Math.Sqrt(Math.Max(DegreesOfFreedom, 1));

    /// <summary>How the exact rows fare. Whoever returns the solution must have them met.</summary>
    public ConstraintVerdict Verdict { get; init; }

    /// <summary>See <see cref="Residuals.Rows"/>.</summary>
    public double[][]? RowResiduals { get; init; }

    /// <summary>
    /// Measures the residuals of a model that was found in some other way, in one pass over the rows.
    /// </summary>
    /// <remarks>The model's peak is measured too, so any may be given.</remarks>
    public static Solution Measured(Model model, Problem problem, Workers workers)
    {
        var data = new RightHandSide(problem.Conditions, model.Scale);
        var values = MemberValues.On(problem.InnerProduct, model.Family);
        var residuals = Residuals.Of(values, data, model.Coefficients, workers, members: 0);
        double peak = model.Scale * residuals.Sums.Max(sums => sums.Peak);
        return new Solution(model with { Peak = peak }, ConditionSums.Of(data, residuals), data.Norm());
    }
}
