using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// Iterative refinement. From zero, its first step is the paper's c = Aᵀ b; later steps remove rounding.
/// </summary>
/// <param name="Coefficients">Of the members, in units of the data's scale.</param>
/// <param name="Size">The norm of the data.</param>
/// <param name="LastChange">The norm of the last step.</param>
/// <param name="Steps">How many were taken.</param>
internal sealed record Refinement(Block Coefficients, double Size, double LastChange, int Steps)
{
    private const int MostSteps = 6;

    /// <summary>A step that is not this many times shorter than the last is itself rounding error.</summary>
    private const double LeastGain = 4;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="constraints">Its exact rows.</param>
    /// <param name="gradient">Bᵀ r at the start.</param>
    /// <param name="size">The norm of the data.</param>
    /// <param name="guess">Coefficients of the first few members to start from; by default the start is zero.</param>
    public static Refinement First(
        Basis basis,
        Constraints constraints,
        double[] gradient,
        double size,
        Block? guess = null
    )
    {
        var coefficients = Block.Zeros(basis.Family.Size, 1, basis.Family.IsExtended);
        if (guess is { } leading)
        {
            RowScaling.Apply(coefficients.RowRange(0, leading.Rows), leading, 1, [], Into.Replace);
        }

        var start = new Refinement(coefficients, size, double.PositiveInfinity, 0);
        return start.Next(basis, constraints, gradient, 0) ?? start;
    }

    /// <summary>The improved coefficients, or null if a step would gain nothing.</summary>
    /// <param name="basis">The basis of the fit.</param>
    /// <param name="constraints">Its exact rows.</param>
    /// <param name="gradient">Bᵀ r at the present coefficients.</param>
    /// <param name="tolerance">The fraction of the data's norm below which a step is not worth another pass.</param>
    public Refinement? Next(Basis basis, Constraints constraints, double[] gradient, double tolerance)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block step = InverseCholesky.Whiten(basis.Factor, Block.ColumnOf(gradient));
        constraints.Enforce(step, Coefficients);
        double change = step.Norm();
        if (change <= tolerance * Size || change > LastChange / LeastGain || Steps == MostSteps)
        {
            return null;
        }

        Block improved = Coefficients.Keep();
        RowScaling.Apply(improved, InverseCholesky.Expand(basis.Factor, step), 1, [], Into.Add);
        constraints.Restore(improved);
        return new Refinement(improved, Math.Max(Size, change), change, Steps + 1);
    }
}
