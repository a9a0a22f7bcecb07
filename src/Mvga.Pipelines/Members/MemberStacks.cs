using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>A sum over all rows for each member, kept as <see cref="Folding.Lanes"/> rows of partial sums.</summary>
internal interface IMemberSums
{
    void Visit(int index, Block stack, Block sums);

    void Finish(Block sums);
}

/// <summary>The members of a recipe on every tile of a layout. They are the same to the bit whether they were stored or are replayed.</summary>
internal sealed class MemberStacks(RowLayout layout, Recipe recipe, TileStore? stored = null)
{
    public RowLayout Layout { get; } = layout;

    public Recipe Recipe { get; } = recipe;

    /// <summary>About how many multiplications it takes to visit every tile. Reading a number from memory counts as a few.</summary>
    public double Work => Layout.StackRows * (stored is null ? Recipe.Work + (8.0 * Recipe.Size) : 8.0 * Recipe.Size);

    /// <summary>The stack of one tile, for reading only, valid while the scratch scope is.</summary>
    public Block this[int tile] =>
        stored is null ? Recipe.Replay(Recipe.At(Layout[tile])) : stored[tile].ColumnRange(0, Recipe.Size);

    /// <summary>The same members, computed once and kept.</summary>
    public MemberStacks Stored(Workers workers)
    {
        var stacks = new TileStore(Layout, Recipe.Size, Recipe.IsExtended);
        workers.For(Layout.TileCount, Work, tile => Recipe.Replay(Recipe.At(Layout[tile]), stacks[tile]));
        return new MemberStacks(Layout, Recipe, stacks);
    }

    /// <summary>See <see cref="TileStore.Release"/>.</summary>
    public void Release() => stored?.Release();

    /// <summary>Bᵀ B, where B is L times the members, in scratch memory.</summary>
    /// <param name="workers">The threads to use.</param>
    /// <param name="alongside">Also sees each tile's index and stack, so that one pass can do two jobs.</param>
    /// <param name="further">Other sums to make in the same pass, if the members are in double precision.</param>
    public Block Gram(Workers workers, Action<int, Block> alongside, IMemberSums? further = null)
    {
        int size = Recipe.Size,
            padded = Tuning.Padded(size);
        further = Recipe.IsExtended ? null : further;
        Block sums = Scratch.Take(padded + Folding.Lanes, size).Clear();
        workers.Sum(sums, Layout.TileCount, Work + (0.5 * Layout.RowCount * size * size), (tile, sum) =>
        {
            Block stack = this[tile],
                rows = Layout[tile].RowsOf(stack.High);
            Dense.AddLower(sum.RowRange(0, padded), rows.TransposedAndPadded(), rows);
            alongside(tile, stack);
            further?.Visit(tile, stack, sum.RowRange(padded, Folding.Lanes));
        });
        further?.Finish(sums.RowRange(padded, Folding.Lanes));
        return sums.RowRange(0, size).Symmetrize();
    }

    /// <summary>Calls the body for each condition of each tile, with the condition's index, the tile's first node, and the rows of B.</summary>
    public void ForRows(Workers workers, Action<int, int, Block> body) => workers.For(Layout.TileCount, Work, index =>
        {
            Tile tile = Layout[index];
            Block rows = tile.RowsOf(this[index]).High;
            for (int set = 0; set < tile.Group.Sets.Length; set++)
            {
                body(tile.Group.Sets[set].Condition, tile.First, tile.Part(rows, set));
            }
        });
}
