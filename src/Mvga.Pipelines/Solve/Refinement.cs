using Mvga.Numerics;
using Mvga.Numerics.Kernels;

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
    public static Refinement First(Basis basis, Constraints constraints, Sweep atZero) =>
        First(basis, constraints, Block.Zeros(0, 1), atZero.ResidualNorm, atZero);

    /// <summary>A first step that starts from a guess. It has less to find than one from zero, and so less to get wrong.</summary>
    /// <param name="basis">The basis of the fit.</param>
    /// <param name="constraints">Its exact rows.</param>
    /// <param name="guess">Coefficients of the first few members.</param>
    /// <param name="size">The norm of the data.</param>
    /// <param name="atGuess">A sweep with the guess.</param>
    public static Refinement First(Basis basis, Constraints constraints, Block guess, double size, Sweep atGuess)
    {
        var start = new Refinement(
            Block.Zeros(basis.Recipe.Size, 1, basis.Recipe.IsExtended),
            size,
            double.PositiveInfinity,
            0
        );
        RowScaling.Apply(start.Coefficients.RowRange(0, guess.Rows), guess, 1, [], Into.Replace);
        return start.Next(basis, constraints, atGuess, 0) ?? start;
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
