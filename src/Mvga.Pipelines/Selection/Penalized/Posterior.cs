using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.Penalized;

/// <summary>What rows say of coefficients that have independent normal priors. It lives in scratch memory.</summary>
/// <remarks>
/// With the deviations D of the coefficients in units of the noise, the data is y = B D z + e for standard normal z
/// and e. Its covariance K = I + B D² Bᵀ has a row for each datum, and the precision I + D BᵀB D of z has one for each
/// term. Either gives all that follows, so the smaller is factored.
/// </remarks>
/// <param name="Factor">The triangular T for which T Tᵀ is the inverse of the matrix that was factored.</param>
/// <param name="Explained">D Bᵀ T if that was K; otherwise null.</param>
/// <param name="Innovations">Tᵀ times the data, or times its moments.</param>
/// <param name="Squares">yᵀ K⁻¹ y.</param>
internal sealed record Posterior(Block Factor, Block? Explained, Block Innovations, double Squares)
{
    /// <summary>The most probable z.</summary>
    public Block Mean { get; } = (Explained ?? Factor).Times(Innovations, Workers.Serial);

    /// <summary>Half the logarithm of the determinant of K.</summary>
    public double HalfLogDeterminant => -Enumerable.Range(0, Factor.Rows).Sum(i => Math.Log(Math.Abs(Factor[i, i])));

    /// <param name="transposed">Bᵀ.</param>
    /// <param name="data">y.</param>
    /// <param name="deviations">D.</param>
    /// <param name="keepsAllDigits">Whether to factor by QR. Forming K is quicker, but squares the condition number.</param>
    /// <param name="workers">The threads to use.</param>
    public static Posterior ByRows(
        Block transposed,
        double[] data,
        double[] deviations,
        bool keepsAllDigits,
        Workers workers
    )
    {
        (int terms, int rows) = (transposed.Rows, transposed.Columns);
        Block stacked = Scratch.Take(terms + rows, rows);
        Block signal = stacked.RowRange(0, terms);
        RowScaling.Apply(signal, transposed, 1, deviations, Into.Replace);
        RowScaling.Apply(stacked.RowRange(terms, rows), Dense.Identity(rows), 1, [], Into.Replace);
        if (keepsAllDigits)
        {
            // [D Bᵀ; I] = Q R, so the two parts of Q are D Bᵀ T and T.
            var qr = HouseholderQr.Factor(stacked, workers);
            Block q = qr.ThinQ();
            Block solved = Triangular.SolveTransposed(qr.R, Block.ColumnOf(data).Copy(), workers);
            return new Posterior(
                Triangular.Inverse(qr.R, workers),
                q.RowRange(0, terms),
                solved,
                Math.Pow(solved.Norm(), 2)
            );
        }

        Block covariance = Dense.SubtractLower(Dense.Identity(rows), signal.Transposed().Scale(-1), signal, workers);
        Block factor = InverseCholesky.Of(covariance, workers);
        Block innovations = InverseCholesky.Whiten(factor, Block.ColumnOf(data));
        return new Posterior(factor, signal.TimesUpper(factor, workers), innovations, Math.Pow(innovations.Norm(), 2));
    }

    /// <param name="gram">Bᵀ B.</param>
    /// <param name="moments">Bᵀ y.</param>
    /// <param name="squares">yᵀ y.</param>
    /// <param name="deviations">D.</param>
    /// <param name="workers">The threads to use.</param>
    public static Posterior ByTerms(Block gram, double[] moments, double squares, double[] deviations, Workers workers)
    {
        Block precision = Scratch.Take(gram.Rows, gram.Rows);
        for (int term = 0; term < gram.Rows; term++)
        {
            RowScaling.Apply(
                precision.ColumnRange(term, 1),
                gram.ColumnRange(term, 1),
                deviations[term],
                deviations,
                Into.Replace
            );
            precision[term, term] += 1;
        }

        Block factor = InverseCholesky.Of(precision, workers);
        Block scaled = Block.ColumnOf([.. moments.Zip(deviations, (moment, deviation) => moment * deviation)]);
        Block innovations = InverseCholesky.Whiten(factor, scaled);
        return new Posterior(factor, null, innovations, squares - Math.Pow(innovations.Norm(), 2));
    }

    /// <summary>The diagonal of Γ = I − cov z: for each term, the share of it that the data determines.</summary>
    public double[] Determined()
    {
        double[] squares = [.. (Explained ?? Factor).RowSquares().Column(0)];
        return Explained is null ? Array.ConvertAll(squares, square => 1 - square) : squares;
    }

    /// <summary>rows × Γ × rowsᵀ.</summary>
    public Block DeterminedOf(Block rows)
    {
        Block part = rows.Times(Explained ?? Factor, Workers.Serial);
        Block product = part.Times(part.Transposed(), Workers.Serial);
        return Explained is null
            ? Dense.Multiply(product.Scale(-1), rows, rows.Transposed(), Into.Add, Workers.Serial)
            : product;
    }
}
