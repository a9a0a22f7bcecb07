using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The covariance of a model's coefficients when the weighted data has independent errors of size 1.</summary>
/// <remarks>It is kept as a root S: the covariance is S (I − F Fᵀ) Sᵀ.</remarks>
/// <param name="Fixed">F: orthonormal columns for the directions that exact constraints fix. There may be none.</param>
internal abstract record Covariance(Block Fixed)
{
    /// <summary>For each member, whether no row sees it, so that the data says nothing of its coefficient.</summary>
    public abstract bool[] IsSilent { get; }

    /// <summary>rows × S, in scratch memory, for rows with an entry for each member.</summary>
    public abstract Block TimesRoot(Block rows);

    /// <summary>
    /// rows × S (I − F Fᵀ), in scratch memory. The covariance of two rows is the dot product of theirs.
    /// </summary>
    public Block Spread(Block rows)
    {
        Block free = TimesRoot(rows.High);
        Product.Apply(free, free.Times(Fixed, Workers.Serial), Fixed.Transposed(), Into.Subtract);
        return free;
    }

    /// <summary>The standard error of each row times the coefficients.</summary>
    public double[] StandardErrors(Block rows)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block columns = Spread(rows).Transposed();
        return [.. Enumerable.Range(0, rows.Rows).Select(row => columns.ColumnRange(row, 1).SafeNorm())];
    }
}
