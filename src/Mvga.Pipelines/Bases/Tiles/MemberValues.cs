using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Tiles;

/// <summary>The members of a family on every tile of a layout: the paper's Q, from which B = L Q follows.</summary>
/// <remarks>They are the same to the bit whether they were stored or are computed anew.</remarks>
internal sealed class MemberValues(RowLayout layout, Family family, TileStore? stored = null)
{
    /// <summary>Reading a number from memory takes about as long as this many multiplications.</summary>
    private const double CostOfReading = 8;

    public RowLayout Layout { get; } = layout;

    public Family Family { get; } = family;

    /// <summary>About how many multiplications it takes to visit every tile.</summary>
    public double Work => Layout.StackRows * ((stored is null ? Family.Work : 0) + (CostOfReading * Family.Size));

    /// <summary>The stack of one tile, for reading only, valid while the scratch scope is.</summary>
    public Block this[int tile] =>
        stored is null
            ? Family.StackAt(Layout[tile].Points(), Layout[tile].Jet)
            : stored[tile].ColumnRange(0, Family.Size);

    /// <summary>A family on the weighted rows of a problem.</summary>
    public static MemberValues On(InnerProduct rows, Family family) =>
        new(RowLayout.Of(rows.Blocks, family.Size), family);

    /// <summary>A family at any points, laid out for one operator.</summary>
    public static MemberValues At(Family family, Operator op, Nodes points)
    {
        Require.SameDimension(points.Dimension, family.Dimension);
        var rows = new RowBlock(op, points, op.Bind(points), null, IsExact: false);
        return new MemberValues(RowLayout.Of([rows], family.Size), family);
    }

    /// <summary>The same members, computed once and kept.</summary>
    public MemberValues Stored(Workers workers)
    {
        if (stored is not null)
        {
            return this;
        }

        var store = new TileStore(Layout, Family.Size, Family.IsExtended);
        workers.For(Layout.TileCount, Work, tile => Family.Write(store[tile], Layout[tile].Points(), Layout[tile].Jet));
        return new MemberValues(Layout, Family, store);
    }

    /// <summary>See <see cref="TileStore.Release"/>.</summary>
    public void Release() => stored?.Release();

    /// <summary>One pass that sums Bᵀ B, and Bᵀ b if data rides along as one more column.</summary>
    /// <param name="workers">The threads to use.</param>
    /// <param name="inspect">Sees each tile's index and stack, so that the pass can measure them too.</param>
    /// <param name="data">The column b. It is left out in extended precision, where it needs sums of its own.</param>
    public GramSums Gram(Workers workers, Action<int, Block>? inspect = null, RightHandSide? data = null)
    {
        int size = Family.Size;
        int padded = Tuning.Padded(size);
        RightHandSide? rider = Family.IsExtended ? null : data;
        void AddTile(int index, Block sum)
        {
            Tile tile = Layout[index];
            Block stack = this[index];
            Block rows = tile.RowsOf(stack).High;
            Dense.AddLower(sum.RowRange(0, padded), rows.TransposedAndPadded(), rows);
            inspect?.Invoke(index, stack);
            if (rider is not null)
            {
                Block adjoint = tile.Adjoint(rider.Write(Scratch.Take(tile.RowCount, 1), tile));
                Folding.Apply(sum.RowRange(padded, Folding.Lanes), stack, adjoint.Column(0));
            }
        }

        Block sums = Scratch.Take(padded + Folding.Lanes, size).Clear();
        workers.Sum(sums, Layout.TileCount, Work + (0.5 * Layout.RowCount * size * size), AddTile);
        double[]? moments = rider is null ? null : [.. Folding.Totals(sums.RowRange(padded, Folding.Lanes)).Column(0)];
        return new GramSums(sums.RowRange(0, size).Symmetrize(), moments);
    }

    /// <summary>
    /// Calls the body for each condition of each tile, with its index, the first node and its rows of B.
    /// </summary>
    public void ForRows(Workers workers, Action<int, int, Block> body)
    {
        void VisitTile(int index)
        {
            Tile tile = Layout[index];
            Block rows = tile.RowsOf(this[index]).High;
            for (int set = 0; set < tile.Group.Sets.Length; set++)
            {
                body(tile.Group.Sets[set].Condition, tile.First, tile.Part(rows, set));
            }
        }

        workers.For(Layout.TileCount, Work, VisitTile);
    }

    /// <summary>B as one matrix on the heap, with the rows of one condition after another.</summary>
    /// <param name="firstRows">Where each condition starts: <see cref="InnerProduct.FirstRows"/>.</param>
    /// <param name="workers">The threads to use.</param>
    public Block ToMatrix(int[] firstRows, Workers workers)
    {
        var matrix = Block.Zeros((int)Layout.RowCount, Family.Size);
        ForRows(workers, (condition, firstNode, rows) =>
            RowScaling.Apply(matrix.RowRange(firstRows[condition] + firstNode, rows.Rows), rows, 1, [], Into.Replace)
        );
        return matrix;
    }
}

/// <summary>What one pass over all rows sums.</summary>
/// <param name="Gram">Bᵀ B, in scratch memory.</param>
/// <param name="Moments">Bᵀ b, or null if no data rode along.</param>
internal readonly record struct GramSums(Block Gram, double[]? Moments);
