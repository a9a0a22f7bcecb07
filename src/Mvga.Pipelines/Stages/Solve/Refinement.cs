using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>A least-squares solution on one basis, as iterative refinement leaves it after some steps.</summary>
/// <remarks>
/// A step adds T Tᵀ Bᵀ r, and the least that makes the exact rows hold. From zero that is the paper's c = Aᵀ b, and
/// later steps remove rounding. Rows in memory, many outputs and streams differ only in how they sum Bᵀ r.
/// </remarks>
/// <param name="Basis">The basis of the fit.</param>
/// <param name="Constraints">Its exact rows, or null if it has none.</param>
/// <param name="Coefficients">Of the members, in units of the data's scale.</param>
/// <param name="Size">The norm of the data, or of the fit if that is larger.</param>
internal sealed record Refinement(Basis Basis, Constraints? Constraints, Block Coefficients, double Size)
{
    private const int MostSteps = 6;

    /// <summary>A step that is not this many times shorter than the last is itself rounding error.</summary>
    private const double LeastGain = 4;

    /// <summary>The norm of the last step.</summary>
    public double LastChange { get; private init; } = double.PositiveInfinity;

    private int Steps { get; init; }

    /// <summary>The start, from zero, for data of this norm.</summary>
    public static Refinement Start(Basis basis, Constraints? constraints, double size) =>
        new(basis, constraints, Block.Zeros(basis.Family.Size, 1, basis.Family.IsExtended), size);

    /// <summary>The start from the fit by the first few members, given their entries of Bᵀ b.</summary>
    public Refinement Guessing(double[] moments)
    {
        using Scratch.Scope scope = Scratch.Open();
        int count = moments.Length;
        Block guess = Coefficients.Keep();
        Block leading = InverseCholesky.Solve(Basis.Factor.Slice(0, count, 0, count), Block.ColumnOf(moments));
        RowScaling.Apply(guess.RowRange(0, count), leading, 1, [], Into.Replace);
        return this with { Coefficients = guess };
    }

    /// <summary>The next step, or this very solution if that would gain nothing.</summary>
    /// <param name="gradient">Bᵀ r at the present coefficients.</param>
    /// <param name="tolerance">The fraction of the data's norm below which a step is not worth another pass.</param>
    public Refinement Next(double[] gradient, double tolerance = 0)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block step = InverseCholesky.Whiten(Basis.Factor, Block.ColumnOf(gradient));
        Constraints?.Enforce(step, Coefficients);
        double change = step.Norm();
        if (change <= tolerance * Size || change > LastChange / LeastGain || Steps == MostSteps)
        {
            return this;
        }

        Block improved = Coefficients.Keep();
        RowScaling.Apply(improved, InverseCholesky.Expand(Basis.Factor, step), 1, [], Into.Add);
        Constraints?.Restore(improved);
        return this with
        {
            Coefficients = improved,
            Size = Math.Max(Size, change),
            LastChange = change,
            Steps = Steps + 1,
        };
    }

    /// <summary>The solution, given the residuals of all rows.</summary>
    public Solution Conclude(RightHandSide data, Residuals residuals) =>
        Conclude(data.Scale, ConditionSums.Of(data, residuals)) with
        {
            RowResiduals = residuals.Rows,
        };

    /// <summary>
    /// The solution, given the sums of its residuals. It throws if exact rows plainly contradict each other.
    /// </summary>
    public Solution Conclude(double scale, ConditionSums[] conditions)
    {
        ConstraintVerdict verdict = Constraints?.Judge(Coefficients, Size) ?? default;
        Block coefficients = Coefficients;
        if (Basis.HasSilentConstant)
        {
            // No row sees the constant, so it can be set to give mean zero over the rows, however the basis was built.
            double mean = conditions.Sum(rows => rows.Sums.Sum) / conditions.Sum(rows => rows.Sums.Count);
            coefficients = coefficients.Keep();
            coefficients[0, 0] -= mean / Basis.Family.Magnitude;
        }

        double peak = scale * conditions.Max(condition => condition.Sums.Peak);
        Block fixedDirections = Constraints?.Directions ?? Block.Zeros(coefficients.Rows, 0);
        var covariance = new LeastSquaresCovariance(Basis.Factor, fixedDirections);
        var model = new Model(Basis.Space, Basis.Family, coefficients, scale, peak, covariance, Basis.Support);
        return new Solution(model, conditions, Size) { Verdict = verdict };
    }
}
