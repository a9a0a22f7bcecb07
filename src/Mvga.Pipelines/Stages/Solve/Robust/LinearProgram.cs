using Mvga.Numerics;

namespace Mvga.Stages.Solve.Robust;

/// <summary>Minimize gᵀ x subject to M x ≥ h, where the first rows may fall short at a price.</summary>
/// <param name="Rows">M.</param>
/// <param name="Wanted">h.</param>
/// <param name="Cost">g, as a column.</param>
/// <param name="ElasticRows">How many rows may fall short.</param>
internal sealed record LinearProgram(Block Rows, double[] Wanted, Block Cost, int ElasticRows)
{
    /// <summary>
    /// What a shortfall of 1 costs. An absolute value is a linear term and this much: |e| = 2 max(e, 0) − e.
    /// </summary>
    public const double Price = 2;
}
