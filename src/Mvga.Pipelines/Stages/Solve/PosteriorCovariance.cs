using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The covariance of a penalized fit, which may have more members than rows.</summary>
/// <remarks>
/// With z = D φ and w = Q₁ᵀ z, the variance of φᵀc is ‖z − Q₁ w‖² + ‖Q₂ w‖². That is the prior's less what the data
/// explains, in a form that cancels no digits.
/// </remarks>
/// <param name="Prior">D: the standard deviation of each coefficient before any data; 0 for a silent member.</param>
/// <param name="Explained">Orthonormal columns [Q₁; Q₂], where Q₁ has a row for each member.</param>
internal sealed record PosteriorCovariance(double[] Prior, Block Explained) : Covariance(Block.Zeros(Explained.Rows, 0))
{
    public override bool[] IsSilent { get; } = Array.ConvertAll(Prior, deviation => deviation == 0);

    public override Block TimesRoot(Block rows)
    {
        // With a column for each row, only small blocks need transposing.
        Block z = Scratch.Take(Explained.Rows, rows.Rows).Clear();
        Block top = z.RowRange(0, Prior.Length);
        RowScaling.Apply(top, rows.Transposed(), 1, Prior, Into.Replace);
        Block w = top.Transposed().Times(Explained.RowRange(0, Prior.Length), Workers.Serial);
        Product.Apply(z, Explained, w.Transposed(), Into.Subtract);
        return z.Transposed();
    }
}
