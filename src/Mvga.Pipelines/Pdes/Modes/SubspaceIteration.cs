using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Pdes.Modes;

/// <summary>Eigenpairs of the solution operator, from the greatest down.</summary>
/// <param name="Values">The eigenvalues θ.</param>
/// <param name="Coefficients">
/// A column for each. The two columns of a complex pair are the parts of its eigenfunction.
/// </param>
/// <param name="Conditions">How many times more than in a symmetric problem a residual moves each eigenvalue.</param>
internal sealed record RitzPairs(Complex[] Values, Block Coefficients, double[] Conditions);

/// <summary>Finds the largest eigenvalues of the operator that takes a source to its least-squares solution.</summary>
/// <remarks>
/// A function that the space does not resolve has a small solution, so spurious eigenvalues are small and never
/// come up. A whole block is iterated, so that a multiple eigenvalue appears as often as it should.
/// </remarks>
internal sealed class SubspaceIteration
{
    /// <summary>The block grows until each step shrinks what it lacks by this factor at least.</summary>
    private const double SlowestRate = 0.6;

    /// <summary>The steps after which the Ritz values show that rate.</summary>
    private const int StepsToSettle = 4;

    /// <summary>At that rate, these are enough to reach rounding.</summary>
    private const int MostSteps = 70;

    /// <summary>MathNet's eigenvalue solver takes about a second at this size.</summary>
    private const int LargestBlock = 300;

    /// <summary>A residual within this factor of the tolerance that stops falling has met rounding.</summary>
    private const double NearEnough = 1e3;

    private readonly DampedSystem _system;
    private readonly Workers _workers;

    /// <summary>M: the weighted rows of the operator that the eigenvalue multiplies.</summary>
    private readonly Block _values;

    public SubspaceIteration(DampedSystem system, Block values, Workers workers)
    {
        _system = system;
        _values = values;
        _workers = workers;
    }

    /// <summary>The block size for so many eigenvalues.</summary>
    public static int BlockFor(int count) => Math.Min((2 * count) + 8, LargestBlock);

    /// <param name="count">How many pairs must converge. More are returned.</param>
    /// <param name="start">Sources to start from, which may be none.</param>
    /// <param name="tolerance">For the relative residual of a pair.</param>
    /// <param name="mostSteps">When to give up.</param>
    public RitzPairs Run(int count, Block start, double tolerance, int mostSteps = MostSteps)
    {
        int largest = Math.Min(LargestBlock, _values.Columns / 2);
        Block sources = Widened(start, Math.Max(start.Columns, Math.Min(BlockFor(count), _values.Columns)));
        count = Math.Min(count, sources.Columns);
        double last = double.PositiveInfinity;
        for (int step = 1; ; step++)
        {
            (RitzPairs pairs, Block images, double worst) = Step(sources, count);
            sources = images;

            bool isSlow = pairs.Values[^1].Magnitude > SlowestRate * pairs.Values[count - 1].Magnitude;
            bool isStuck = step > 2 * StepsToSettle && worst >= last && worst < NearEnough * tolerance;
            if (step >= mostSteps || (step >= StepsToSettle && (worst <= tolerance || isStuck)))
            {
                return pairs;
            }

            if (step % StepsToSettle == 0 && isSlow && sources.Columns < largest)
            {
                sources = Widened(sources, Math.Min(2 * sources.Columns, largest));
            }

            last = worst;
        }
    }

    /// <summary>Solves for each source, and takes the Rayleigh–Ritz pairs. The sources are overwritten.</summary>
    private Iterate Step(Block sources, int count)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block orthonormal = HouseholderQr.Factor(sources, _workers).ThinQ();
        Block solutions = _system.Solve(orthonormal);
        Block images = _values.Times(solutions, _workers);

        Block projected = orthonormal.Transposed().Times(images, _workers);
        RitzPairs small = Eigenpairs(projected);
        Block outside = Dense.Multiply(images.Copy(), orthonormal, projected, Into.Subtract, _workers);
        Block residuals = outside.Times(small.Coefficients.ColumnRange(0, count), _workers);
        double Residual(int pair) => residuals.ColumnRange(pair, 1).SafeNorm() / small.Values[pair].Magnitude;

        RitzPairs pairs = small with { Coefficients = solutions.Times(small.Coefficients, _workers).Keep() };
        return new Iterate(pairs, images.Keep(), Enumerable.Range(0, count).Max(Residual));
    }

    private static RitzPairs Eigenpairs(Block square)
    {
        double scale = square.Largest();
        (Evd<double> evd, double shift) = Decomposed(
            Matrix<double>.Build.Dense(square.Rows, square.Columns, (i, j) => square[i, j] / scale)
        );
        int[] order =
        [
            .. Enumerable.Range(0, square.Rows).OrderByDescending(i => (evd.EigenValues[i] - shift).Magnitude),
        ];
        var vectors = Block.Zeros(square.Rows, square.Columns);
        for (int i = 0; i < order.Length; i++)
        {
            evd.EigenVectors.Column(order[i]).Normalize(2).ToArray().CopyTo(vectors.Column(i));
        }

        // The rows of the inverse are the left eigenvectors.
        var conditions = evd.EigenVectors.NormalizeColumns(2).Inverse().RowNorms(2);
        return new RitzPairs(
            Array.ConvertAll(order, i => scale * (evd.EigenValues[i] - shift)),
            vectors,
            Array.ConvertAll(order, i => conditions[i])
        );
    }

    /// <summary>
    /// If MathNet's QR iteration stalls, a shift of the matrix gives it another way to the same vectors.
    /// </summary>
    private static (Evd<double> Pairs, double Shift) Decomposed(Matrix<double> matrix)
    {
        foreach (double shift in (double[])[0, 0.37])
        {
            try
            {
                return (
                    (matrix + Matrix<double>.Build.DenseDiagonal(matrix.RowCount, shift)).Evd(Symmetricity.Asymmetric),
                    shift
                );
            }
            catch (MathNet.Numerics.NonConvergenceException)
            {
                continue;
            }
        }

        throw new ArgumentException(
            "The eigenvalues did not converge. Ask for fewer modes, or for those near another value."
        );
    }

    /// <summary>The sources, followed by random ones in the rows that can have any.</summary>
    private Block Widened(Block sources, int columns)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block squares = _values.RowSquares();
        var wider = Block.Zeros(_values.Rows, columns);
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < wider.Rows; row++)
            {
                double random = squares[row, 0] > 0 ? Mixing.Unit(column + 1, row) - 0.5 : 0;
                wider[row, column] = column < sources.Columns ? sources[row, column] : random;
            }
        }

        return wider;
    }

    private sealed record Iterate(RitzPairs Pairs, Block Images, double WorstResidual);
}
