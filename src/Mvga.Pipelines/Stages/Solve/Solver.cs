using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Stages.Solve;

/// <summary>The solve stage: c = Aᵀ b, refined against the residuals of the polynomial as it is evaluated.</summary>
/// <remarks>With A = B T, the coefficients on the stored members are T c = T Tᵀ Bᵀ b. A model keeps those.</remarks>
internal static class Solver
{
    private const double Epsilon = RoundingLevel.Epsilon;

    /// <summary>The fraction of the data's norm below which a step gains nothing, in extended precision.</summary>
    private const double ExtendedTolerance = 1e-26;

    /// <summary>The same for unweighted values. Rows that differ in size gain from still smaller steps.</summary>
    private const double PlainTolerance = 16 * Epsilon;

    /// <summary>
    /// The error of a step is only estimated, so this margin is kept on either side of the tolerance.
    /// </summary>
    private const double Margin = 2;

    /// <summary>A guess is the fit by one in this many members, and costs that fraction of a pass.</summary>
    private const int GuessFraction = 8;

    /// <param name="orthogonal">The basis. Any moments in it must be those of this data.</param>
    /// <param name="data">On the rows of the basis.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public static Solution Solve(Orthogonalization orthogonal, RightHandSide data, FitOptions options)
    {
        long rows = orthogonal.Values.Layout.RowCount;
        options.Report("solve", 0, rows);
        Workers workers = options.Workers;
        var constraints = new Constraints(orthogonal.Basis, data, workers);
        (Refinement refined, Residuals residuals) = orthogonal.PaperFactors is { } factors
            ? AsInPaper(orthogonal, factors, data, constraints, workers)
            : Refined(orthogonal, data, constraints, workers);
        options.Report("solve", rows, rows);
        ConditionSums[] sums = ConditionSums.Of(data, residuals);
        var solution = Solution.Judged(orthogonal.Basis, constraints, refined, data.Scale, sums);
        return solution with { RowResiduals = residuals.Rows };
    }

    /// <summary>The solution and its residuals, in as few passes over the members as will give every digit.</summary>
    private static (Refinement, Residuals) Refined(
        Orthogonalization orthogonal,
        RightHandSide data,
        Constraints constraints,
        Workers workers
    )
    {
        Basis basis = orthogonal.Basis;
        MemberValues values = orthogonal.Values;
        bool isFree = constraints.IsEmpty;
        bool isPlainFit = !basis.Family.IsExtended && isFree && values.Layout.Groups.All(group => group.IsPlainValues);
        double tolerance = isPlainFit ? PlainTolerance : Epsilon;
        if (basis.Family.IsExtended)
        {
            tolerance = ExtendedTolerance;
        }

        // A step is wrong by about its length times the loss. Where that would cost a pass, a guess shortens the step.
        bool guesses = isPlainFit && orthogonal.LossOfOrthogonality > Margin * tolerance;
        Refinement solution = FirstStep(orthogonal, data, constraints, guesses, workers);
        while (true)
        {
            double expectedError = Math.Max(orthogonal.LossOfOrthogonality, Epsilon) * solution.LastChange;
            bool isSettled = isFree && expectedError <= tolerance / Margin * solution.Size;

            // The last pass is for the residuals alone. The others also give the gradient Bᵀ r, for all members.
            int gradientSize = isSettled ? 0 : basis.Family.Size;
            var residuals = Residuals.OfEachRow(values, data, solution.Coefficients, workers, gradientSize);
            if (isSettled || solution.Next(basis, constraints, residuals.Gradient, tolerance) is not { } better)
            {
                return (solution, residuals);
            }

            solution = better;
        }
    }

    private static Refinement FirstStep(
        Orthogonalization orthogonal,
        RightHandSide data,
        Constraints constraints,
        bool guesses,
        Workers workers
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        Basis basis = orthogonal.Basis;
        int members = guesses ? (basis.Family.Size + GuessFraction - 1) / GuessFraction : basis.Family.Size;
        double[] moments = orthogonal.Moments ?? Residuals.Of(orthogonal.Values, data, null, workers, members).Gradient;
        if (!guesses)
        {
            return Refinement.First(basis, constraints, moments, data.Norm());
        }

        Block leadingFactor = basis.Factor.Slice(0, members, 0, members);
        Block guess = InverseCholesky.Solve(leadingFactor, Block.ColumnOf(moments[..members]));
        double[] gradient = Residuals.Of(orthogonal.Values, data, guess, workers).Gradient;
        return Refinement.First(basis, constraints, gradient, data.Norm(), guess);
    }

    /// <summary>Aᵀ b from the stored columns rather than their replay, and no refinement.</summary>
    private static (Refinement, Residuals) AsInPaper(
        Orthogonalization orthogonal,
        ArnoldiFactors factors,
        RightHandSide data,
        Constraints constraints,
        Workers workers
    )
    {
        double[] b = Problem.Of([.. data.Conditions]).Data.ToArray();
        Block.ColumnOf(b).Scale(1 / data.Scale);
        double[] moments = factors.Project(b);
        var solution = Refinement.First(orthogonal.Basis, constraints, moments, data.Norm());
        return (solution, Residuals.OfEachRow(orthogonal.Values, data, solution.Coefficients, workers, members: 0));
    }
}
