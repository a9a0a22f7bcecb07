using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>
/// What the data says of coefficients that have independent normal priors. It lives in scratch memory.
/// </summary>
/// <remarks>
/// With the deviations D of the terms and Λ of the noise, the data is y = [B D, Λ] z for a standard normal z, whose
/// most probable value is the shortest solution. That comes from [B D, Λ]ᵀ = Q R. The kernel matrix Rᵀ R is never
/// formed, since it would lose half the digits of noise-free data.
/// </remarks>
internal sealed class Posterior
{
    /// <summary>The noise of an exact row beside its own length. It lets constraints repeat each other.</summary>
    private const double ExactNoise = 1e-14;

    private Posterior(double[] deviations, Block q, Block r, Block innovations, Block shortest)
    {
        Deviations = deviations;
        Q = q;
        R = r;
        Innovations = innovations;
        Shortest = shortest;
    }

    /// <summary>The diagonal of D.</summary>
    public double[] Deviations { get; }

    /// <summary>A row for each term and then for each row's noise; a column for each row of the design.</summary>
    public Block Q { get; }

    public Block R { get; }

    /// <summary>R⁻ᵀ y: the standardized error with which each row is predicted from those before it.</summary>
    public Block Innovations { get; }

    /// <summary>The most probable z.</summary>
    public Block Shortest { get; }

    /// <param name="design">The rows.</param>
    /// <param name="deviations">The prior deviation of each term.</param>
    /// <param name="noise">The deviation of each row's noise; ignored for exact rows.</param>
    /// <param name="workers">The threads to use.</param>
    public static Posterior Of(Design design, double[] deviations, double[] noise, Workers workers)
    {
        int terms = deviations.Length;
        Block tall = Scratch.Take(terms + design.Rows, design.Rows);
        Block signal = tall.RowRange(0, terms);
        Transposition.Apply(signal, design.Matrix);
        RowScaling.Apply(signal, signal, 1, deviations, Into.Replace);
        tall.RowRange(terms, design.Rows).Clear();
        for (int row = 0; row < design.Rows; row++)
        {
            bool isExact = row < design.ExactRows;
            tall[terms + row, row] = isExact ? NoiseOfExact(signal.ColumnRange(row, 1)) : noise[row];
        }

        var qr = HouseholderQr.Factor(tall, workers);
        Block innovations = Triangular.SolveTransposed(qr.R, Block.ColumnOf(design.Data).Copy(), workers);
        Block q = qr.ThinQ();
        return new Posterior(deviations, q, qr.R, innovations, q.Times(innovations, workers));
    }

    /// <summary>
    /// The posterior mean of the coefficients, refined once so that the constraints hold to rounding.
    /// </summary>
    public double[] Coefficients(Design design, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[] coefficients = new double[Deviations.Length];
        Block column = Block.ColumnOf(coefficients);
        RowScaling.Apply(column, Shortest.RowRange(0, column.Rows), 1, Deviations, Into.Replace);

        double[] missed = design.Residuals(coefficients);
        missed.AsSpan(design.ExactRows).Clear();
        Block correction = Q.Times(Triangular.SolveTransposed(R, Block.ColumnOf(missed), workers), workers);
        RowScaling.Apply(column, correction.RowRange(0, column.Rows), 1, Deviations, Into.Add);
        return coefficients;
    }

    /// <summary>How each row is predicted when all rows of its node are left out.</summary>
    /// <remarks>
    /// For the rows g of a node the errors are C (K⁻¹ y)_g, with covariance C = ((K⁻¹)_gg)⁻¹ and K = Rᵀ R.
    /// </remarks>
    public LeftOutRows LeftOut(int[][] rowsOfNodes, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block inverse = Triangular.Inverse(R, workers).Transposed();
        var leftOut = new LeftOutRows(new double[R.Rows], new double[R.Rows]);
        foreach (int[] rows in rowsOfNodes)
        {
            using Scratch.Scope node = Scratch.Open();
            Block columns = Scratch.Take(R.Rows, rows.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                inverse.Column(rows[i]).CopyTo(columns.Column(i));
            }

            var qr = HouseholderQr.Factor(columns, Workers.Serial);
            Block errors = qr.Solve(Innovations);
            Block variances = Triangular.Inverse(qr.R, Workers.Serial).RowSquares();
            for (int i = 0; i < rows.Length; i++)
            {
                leftOut.Errors[rows[i]] = errors[i, 0];
                leftOut.Deviations[rows[i]] = Math.Sqrt(variances[i, 0]);
            }
        }

        return leftOut;
    }

    /// <summary>The trace of the hat matrix: the number of coefficients that the data in effect determines.</summary>
    public double EffectiveTerms()
    {
        double norm = Q.RowRange(0, Deviations.Length).Norm();
        return norm * norm;
    }

    private static double NoiseOfExact(Block signal) => signal.Norm() is > 0 and var norm ? ExactNoise * norm : 1;
}

/// <summary>
/// For each row, its error when its node is left out and the deviation expected of that; 0 for exact rows.
/// </summary>
internal sealed record LeftOutRows(double[] Errors, double[] Deviations);
