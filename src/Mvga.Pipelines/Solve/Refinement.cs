using Mvga.Kernels;
using Mvga.Linear;

namespace Mvga;

/// <summary>Iterative refinement. From zero, its first step is the paper's c = Aᵀ b; later steps remove what rounding left.</summary>
/// <param name="Coefficients">Of the members, in units of the data's scale.</param>
/// <param name="Size">The norm of the data.</param>
/// <param name="LastChange">The norm of the last step.</param>
/// <param name="Steps">How many were taken.</param>
internal sealed record Refinement(Block Coefficients, double Size, double LastChange, int Steps)
{
    private const int MostSteps = 6;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="constraints">Its exact rows.</param>
    /// <param name="atZero">A sweep of the zero polynomial.</param>
    public static Refinement First(Basis basis, Constraints constraints, Sweep atZero)
    {
        var zero = new Refinement(Block.Zeros(basis.Recipe.Size, 1, basis.Recipe.IsExtended), atZero.ResidualNorm, double.PositiveInfinity, 0);
        return zero.Next(basis, constraints, atZero, 0) ?? zero;
    }

    /// <summary>The improved coefficients, or null if a step would gain nothing.</summary>
    /// <param name="basis">The basis of the fit.</param>
    /// <param name="constraints">Its exact rows.</param>
    /// <param name="sweep">A sweep with the present coefficients.</param>
    /// <param name="tolerance">The fraction of the data's norm below which a step is not worth another pass.</param>
    public Refinement? Next(Basis basis, Constraints constraints, Sweep sweep, double tolerance)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block step = InverseCholesky.Whiten(basis.Factor, Block.ColumnOf(sweep.Gradient));
        constraints.Projection.Enforce(step, constraints.Residuals(Coefficients));
        double change = step.Norm();
        if (change <= tolerance * Size || change > LastChange / 4 || Steps == MostSteps)
        {
            return null;
        }

        Block improved = Coefficients.Keep();
        RowScaling.Apply(improved, InverseCholesky.Expand(basis.Factor, step), 1, [], Into.Add);
        return new Refinement(improved, Math.Max(Size, change), change, Steps + 1);
    }
}
