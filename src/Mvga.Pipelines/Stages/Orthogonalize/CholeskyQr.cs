using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize;

/// <summary>
/// The T that makes any members orthonormal on all rows, from their Gram matrix, with what that measured.
/// </summary>
/// <param name="Factor">T, on the heap.</param>
/// <param name="Leverages">The members' sizes at each node.</param>
/// <param name="Loss">An estimate of ‖Aᵀ A − I‖.</param>
/// <param name="Conditioning">The condition number of B once its columns have length 1; NaN if it is singular.</param>
/// <param name="Moments">Bᵀ b, if data rode along.</param>
internal sealed record CholeskyQr(
    Block Factor,
    Leverages Leverages,
    double Loss,
    double Conditioning,
    double[]? Moments
)
{
    /// <summary>Enough of the power method for the first digit of a norm.</summary>
    private const int PowerSteps = 3;

    /// <summary>
    /// One pass. Its loss of orthogonality is the square of the conditioning times the rounding error.
    /// </summary>
    public static CholeskyQr Of(MemberValues values, bool[] isSilent, RightHandSide? data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        var leverages = new Leverages(values, isSilent);
        (Block gram, double[]? moments) = values.Gram(workers, leverages.Measure, data);
        var factor = Block.Zeros(gram.Rows, gram.Rows);
        InverseCholesky.Extend(factor, gram, isSilent, workers);
        double loss = OrthogonalityLoss.OnGram(gram, factor);
        return new CholeskyQr(factor, leverages, loss, ConditioningOf(gram, factor), moments);
    }

    /// <summary>An estimate of ‖D T‖, where D is diagonal, or of ‖T‖ if it is empty.</summary>
    public static double NormOf(Block factor, double[] diagonal)
    {
        Block Apply(Block column)
        {
            Block image = InverseCholesky.Solve(factor, Scaled(column, diagonal));
            return Scaled(image, diagonal);
        }

        return Math.Sqrt(LargestEigenvalue(factor.Rows, Apply));
    }

    /// <summary>A second pass, on B T. It leaves a loss of only the conditioning times the rounding error.</summary>
    public CholeskyQr Repeated(MemberValues values, bool[] isSilent, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = Factor.Rows;
        void AddTile(int index, Block sum)
        {
            Block rows = values.Layout[index].RowsOf(values[index].High).TimesUpper(Factor, Workers.Serial);
            Dense.AddLower(sum, rows.TransposedAndPadded(), rows);
            Leverages.SetRows(index, rows);
        }

        Block gram = Scratch.Take(Tuning.Padded(size), size).Clear();
        workers.Sum(
            gram,
            values.Layout.TileCount,
            values.Work + ((double)values.Layout.RowCount * size * size),
            AddTile
        );
        Block correction = InverseCholesky.Of(gram.RowRange(0, size), workers, isSilent);
        Block factor = Dense.TimesUpper(Block.Zeros(size, size), Factor, correction, workers);
        return this with { Factor = factor, Loss = OrthogonalityLoss.OnRows(values, factor, null, workers) };
    }

    /// <summary>Cholesky's method does not feel the lengths of the columns, so they are left out.</summary>
    public static double ConditioningOf(Block gram, Block factor)
    {
        bool[] isSilent = Basis.SilentIn(factor);
        if (!isSilent.Contains(false))
        {
            return 1;
        }

        double[] lengths = [.. isSilent.Select((silent, i) => silent ? 0 : Math.Sqrt(gram[i, i]))];
        double[] reciprocals = Array.ConvertAll(lengths, length => length > 0 ? 1 / length : 0);
        Block Apply(Block column) => Scaled(Stacks.Combine(gram, Scaled(column, reciprocals)), reciprocals);

        return Math.Sqrt(LargestEigenvalue(gram.Rows, Apply)) * NormOf(factor, lengths);
    }

    private static Block Scaled(Block column, double[] diagonal)
    {
        RowScaling.Apply(column, column, 1, diagonal, Into.Replace);
        return column;
    }

    /// <summary>The power method, for a symmetric matrix that is given by its action.</summary>
    private static double LargestEigenvalue(int size, Func<Block, Block> apply)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block vector = Dense.Probe(size);
        double length = vector.Norm();
        for (int step = 0; step < PowerSteps; step++)
        {
            vector = apply(vector.Scale(1 / length));
            length = vector.Norm();
        }

        return length;
    }
}
