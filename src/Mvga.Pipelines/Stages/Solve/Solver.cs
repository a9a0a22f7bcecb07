using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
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

    /// <summary>The solution for one output. Any moments in the basis must be those of this data.</summary>
    public static Solution Solve(Orthogonalization orthogonal, RightHandSide data, FitOptions options)
    {
        long rows = orthogonal.Values.Layout.RowCount;
        options.Report("solve", 0, rows);
        Solution solution = orthogonal.PaperFactors is { } factors
            ? AsInPaper(orthogonal, factors, data, options.Workers)
            : Solve(orthogonal, [data], options.Workers)[0];
        options.Report("solve", rows, rows);
        return solution;
    }

    /// <summary>The solution for each output, in as few passes over the members as will give every digit.</summary>
    /// <remarks>Several outputs share each pass, which only double precision can do.</remarks>
    public static Solution[] Solve(Orthogonalization orthogonal, RightHandSide[] data, Workers workers)
    {
        (Basis basis, MemberValues values, _, _, double loss) = orthogonal;
        int size = basis.Family.Size;
        TResult[] ForEach<TResult>(Func<int, TResult> body) =>
            workers.Map(data.Length, values.Work * data.Length, body);

        Refinement[] fits = ForEach(i =>
            Refinement.Start(basis, Constraints.Of(basis, data[i], workers), data[i].Norm())
        );
        Residuals[] Pass(int known, int members) => Residuals.Of(values, data, Columns(fits, known), workers, members);

        bool isFree = fits[0].Constraints is null;
        bool isPlain = isFree && !basis.Family.IsExtended && values.Layout.Groups.All(group => group.IsPlainValues);
        double tolerance = isPlain ? PlainTolerance : Epsilon;
        if (basis.Family.IsExtended)
        {
            tolerance = ExtendedTolerance;
        }

        // A step is wrong by about its length times the loss. Where that would cost a pass, a guess shortens the step.
        bool guesses = isPlain && orthogonal.Moments is null && loss > Margin * tolerance;
        int guessed = guesses ? (size + GuessFraction - 1) / GuessFraction : 0;
        if (guesses)
        {
            Residuals[] ofZero = Pass(0, guessed);
            fits = ForEach(i => fits[i].Guessing(ofZero[i].Gradient));
        }

        Residuals[] residuals = orthogonal.Moments is null ? Pass(guessed, size) : [];
        fits = ForEach(i => fits[i].Next(orthogonal.Moments ?? residuals[i].Gradient));
        bool IsSettled(Refinement fit) => Math.Max(loss, Epsilon) * fit.LastChange <= tolerance / Margin * fit.Size;
        while (true)
        {
            // The last pass is for the residuals alone. The others also give the gradient Bᵀ r.
            bool isLast = isFree && Array.TrueForAll(fits, fit => fit.Size == 0 || IsSettled(fit));
            residuals = Pass(size, isLast ? 0 : size);
            Refinement[] better = isLast ? fits : ForEach(i => fits[i].Next(residuals[i].Gradient, tolerance));
            if (better.SequenceEqual(fits, ReferenceEqualityComparer.Instance))
            {
                return ForEach(i => fits[i].Conclude(data[i], residuals[i]));
            }

            fits = better;
        }
    }

    /// <summary>Aᵀ b from the stored columns rather than their replay, and no refinement.</summary>
    private static Solution AsInPaper(
        Orthogonalization orthogonal,
        ArnoldiFactors factors,
        RightHandSide data,
        Workers workers
    )
    {
        double[] b = Problem.Of([.. data.Conditions]).Data.ToArray();
        Block.ColumnOf(b).Scale(1 / data.Scale);
        Basis basis = orthogonal.Basis;
        Refinement fit = Refinement
            .Start(basis, Constraints.Of(basis, data, workers), data.Norm())
            .Next(factors.Project(b));
        return fit.Conclude(data, Residuals.Of(orthogonal.Values, data, fit.Coefficients, workers, members: 0));
    }

    /// <summary>The coefficients of the first members, with a column for each output.</summary>
    private static Block Columns(Refinement[] fits, int members)
    {
        if (fits is [var only])
        {
            return only.Coefficients.RowRange(0, members);
        }

        var columns = Block.Zeros(members, fits.Length);
        for (int output = 0; output < fits.Length; output++)
        {
            fits[output].Coefficients.Column(0)[..members].CopyTo(columns.Column(output));
        }

        return columns;
    }
}
