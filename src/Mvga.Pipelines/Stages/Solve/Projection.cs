using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>Linear equations E y = e on a step y of a <see cref="Freedom"/>.</summary>
/// <remarks>The least change of y that meets them is also the least harm to the fit.</remarks>
internal sealed class Projection
{
    private readonly Block _rows;
    private readonly Elimination _elimination;

    /// <param name="rows">E.</param>
    /// <param name="workers">The threads to use.</param>
    public Projection(Block rows, Workers workers)
    {
        _rows = rows.High.Keep();
        _elimination = new Elimination(_rows, _rows.ColumnRange(0, 0), Elimination.Dependent, workers);
        Directions = _elimination.Directions.Keep();
    }

    /// <summary>Orthonormal columns that span the directions of y which the equations fix.</summary>
    public Block Directions { get; }

    /// <summary>Adds to y the least that makes the independent equations hold.</summary>
    public void Enforce(Block y, ReadOnlySpan<double> wanted)
    {
        if (_elimination.Rank == 0)
        {
            return;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block reached = _rows.Times(y, Workers.Serial);
        Block missing = Scratch.Take(_elimination.Rank, 1);
        for (int k = 0; k < missing.Rows; k++)
        {
            int row = _elimination.Pivots[k];
            missing[k, 0] = (wanted[row] - reached[row, 0]) / _elimination.Lengths[row];
        }

        Block along = Triangular.SolveTransposed(_elimination.Triangle, missing, Workers.Serial);
        Product.Apply(y, Directions, along, Into.Add);
    }
}
