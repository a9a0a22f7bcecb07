using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>A fitted polynomial: scale × members × coefficients.</summary>
/// <param name="Basis">The members.</param>
/// <param name="Coefficients">One for each member.</param>
/// <param name="Scale">A power of two.</param>
/// <param name="Fixed">The directions that exact constraints fix, as in <see cref="Projection.Directions"/>.</param>
/// <param name="Peak">The largest absolute value at any node.</param>
internal sealed record Model(Basis Basis, Block Coefficients, double Scale, Block Fixed, double Peak)
{
    public Recipe Recipe => Basis.Recipe;

    /// <summary>For rows that are linear in the members, the standard error of each when the weighted data has errors of size 1.</summary>
    public double[] Sensitivities(Block rows)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block free = rows.High.TimesUpper(Basis.Factor, Workers.Serial);
        Product.Apply(free, free.Times(Fixed, Workers.Serial), Fixed.Transposed(), Into.Subtract);
        Block columns = free.Transposed();
        return [.. Enumerable.Range(0, rows.Rows).Select(row => columns.ColumnRange(row, 1).SafeNorm())];
    }
}
