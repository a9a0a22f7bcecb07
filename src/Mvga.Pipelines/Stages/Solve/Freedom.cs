using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// How the coefficients of a fit can move: to c + S z, which raises what the fit makes least by ‖z‖².
/// </summary>
/// <remarks>
/// S is a root of their covariance. For least squares it is the T that makes the members orthonormal.
/// </remarks>
/// <param name="Space">The polynomials, for messages.</param>
/// <param name="Family">The members.</param>
/// <param name="Root">S: a row for each member. A silent member's row is zero, and a column may be.</param>
internal sealed record Freedom(PolynomialSpace Space, Family Family, Block Root)
{
    public static Freedom Of(Basis basis) => new(basis.Space, basis.Family, basis.Factor);

    /// <summary>For each member, whether no z moves it.</summary>
    public bool[] SilentMembers()
    {
        bool[] isSilent = [.. Enumerable.Repeat(true, Root.Rows)];
        for (int column = 0; column < Root.Columns; column++)
        {
            ReadOnlySpan<double> entries = Root.Column(column);
            for (int member = 0; member < entries.Length; member++)
            {
                isSilent[member] &= entries[member] == 0;
            }
        }

        return isSilent;
    }

    /// <summary>S times orthonormal columns for the z that move something and are orthogonal to fixed ones.</summary>
    public Block Beside(Block fixedDirections, Workers workers)
    {
        int size = Root.Columns;
        int[] idle = [.. Enumerable.Range(0, size).Where(column => Root.ColumnRange(column, 1).Largest() == 0)];
        if (idle.Length + fixedDirections.Columns == 0)
        {
            return Root;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block taken = Scratch.Take(size, idle.Length + fixedDirections.Columns).Clear();
        for (int i = 0; i < idle.Length; i++)
        {
            taken[idle[i], i] = 1;
        }

        RowScaling.Apply(taken.ColumnRange(idle.Length, fixedDirections.Columns), fixedDirections, 1, [], Into.Replace);
        var qr = HouseholderQr.Factor(taken, workers);
        Block rotated = Root.Transposed();
        qr.ApplyTransposed(rotated);
        return rotated.RowRange(qr.Rank, size - qr.Rank).Transposed().Keep();
    }
}
