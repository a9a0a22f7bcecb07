using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize;

/// <summary>The T that makes any members orthonormal on all rows, with what was measured in finding it.</summary>
/// <param name="Factor">T, on the heap.</param>
/// <param name="Leverages">The members' sizes at each node.</param>
/// <param name="Loss">An estimate of ‖Aᵀ A − I‖.</param>
/// <param name="Conditioning">The condition number of B once its columns have length 1; NaN if it is singular.</param>
/// <param name="Moments">Bᵀ b, if data rode along.</param>
internal sealed record Whitening(Block Factor, Leverages Leverages, double Loss, double Conditioning, double[]? Moments)
{
    /// <summary>Enough of the power method for the first digit of a norm.</summary>
    private const int PowerSteps = 3;

    /// <summary>
    /// Cholesky QR, in one pass. Its loss of orthogonality is the square of the conditioning times the rounding error.
    /// </summary>
    public static Whitening ByGram(MemberValues values, bool[] isSilent, RightHandSide? data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        var leverages = new Leverages(values, isSilent);
        (Block gram, double[]? moments) = values.Gram(workers, leverages.Measure, data);
        var factor = Block.Zeros(gram.Rows, gram.Rows);
        InverseCholesky.Extend(factor, gram, isSilent, workers);
        double loss = OrthogonalityLoss.OnGram(gram, factor);
        return new Whitening(factor, leverages, loss, ConditioningOf(gram, factor), moments);
    }

    /// <summary>
    /// Householder QR, at twice the cost. Its loss is only the conditioning times the rounding error.
    /// </summary>
    public static Whitening ByReflections(MemberValues values, bool[] isSilent, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block triangle = TriangleOf(values, isSilent, workers);
        Block factor = Triangular.Inverse(triangle, workers).Keep();
        double[] lengths = new double[isSilent.Length];
        for (int member = 0; member < lengths.Length; member++)
        {
            factor.ColumnRange(member, 1).Scale(Math.CopySign(1, triangle[member, member]));
            lengths[member] = triangle.ColumnRange(member, 1).SafeNorm();
        }

        var leverages = new Leverages(values, isSilent);
        double loss = OrthogonalityLoss.OnRows(values, factor, leverages, workers);
        bool isSingular = !Basis.SilentIn(factor).SequenceEqual(isSilent);
        return new Whitening(factor, leverages, loss, isSingular ? double.NaN : NormOf(factor, lengths), null);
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

    /// <summary>An estimate of ‖B‖, from its Gram matrix.</summary>
    public static double NormOfRows(Block gram) =>
        Math.Sqrt(LargestEigenvalue(gram.Rows, column => Stacks.Combine(gram, column)));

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

    /// <summary>The R of B without its silent members, from a run of tiles at a time.</summary>
    private static Block TriangleOf(MemberValues values, bool[] isSilent, Workers workers)
    {
        RowLayout layout = values.Layout;
        int[] firstRows = new int[layout.TileCount + 1];
        for (int tile = 0; tile < layout.TileCount; tile++)
        {
            firstRows[tile + 1] = firstRows[tile] + layout[tile].RowCount;
        }

        var triangle = Block.Zeros(0, isSilent.Length);
        int rowsAtOnce = HouseholderQr.RowsAtOnce(isSilent.Length);
        foreach (
            int[] run in Enumerable
                .Range(0, layout.TileCount)
                .GroupBy(i => firstRows[i] / rowsAtOnce, (_, tiles) => tiles.ToArray())
        )
        {
            void WriteTile(Block target, int tile)
            {
                Block rows = target.RowRange(firstRows[tile] - firstRows[run[0]], layout[tile].RowCount);
                RowScaling.Apply(rows, layout[tile].RowsOf(values[tile].High), 1, [], Into.Replace);
                for (int member = 0; member < isSilent.Length; member++)
                {
                    rows.ColumnRange(member, isSilent[member] ? 1 : 0).Clear();
                }
            }

            void Write(Block target) => workers.For(run.Length, values.Work, i => WriteTile(target, run[i]));
            triangle = HouseholderQr.Extend(triangle, firstRows[run[^1] + 1] - firstRows[run[0]], Write, workers);
        }

        return triangle;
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
