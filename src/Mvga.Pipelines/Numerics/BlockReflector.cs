using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>A product of Householder reflections in compact WY form, I − V T Vᵀ.</summary>
/// <param name="Vectors">V, with its zeros and ones written out.</param>
/// <param name="Coupling">T, which is upper triangular.</param>
/// <param name="FirstRow">The rows of V above this one are zero.</param>
internal readonly record struct BlockReflector(Block Vectors, Block Coupling, int FirstRow)
{
    /// <summary>The rows of V that one thread takes at a time. They stay in the second-level cache.</summary>
    private const int SlabRows = 2 * Tuning.Depth;

    /// <summary>Writes −T₁ V₁ᵀ V₂ T₂, the corner that joins two coupling matrices into that of the product.</summary>
    public static void Couple(Block corner, BlockReflector left, BlockReflector right, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block overlaps = InnerProducts(right.LowerRows(left.Vectors), right.LowerRows(right.Vectors), workers);
        Product.Apply(corner, left.Coupling, overlaps.TimesUpper(right.Coupling, workers), Into.Subtract);
    }

    /// <summary>Multiplies the columns in place by I − V T Vᵀ.</summary>
    public void Apply(Block columns, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Reflect(columns, Coupling, workers);
    }

    /// <summary>Multiplies the columns in place by I − V Tᵀ Vᵀ.</summary>
    public void ApplyTransposed(Block columns, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Reflect(columns, Coupling.Transposed(), workers);
    }

    /// <summary>
    /// Takes in the reflection that has just been written to one column of V: extends T, and reflects the later
    /// columns, which still hold the matrix that is being factored.
    /// </summary>
    public void Append(int column, int pivotRow, double weight)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block active = Vectors.RowRange(pivotRow, Vectors.Rows - pivotRow);
        Block vector = active.ColumnRange(column, 1);
        Block overlaps = Folding.Dots(active, vector.Column(0)).Scale(weight);

        Block earlier = Coupling.Slice(0, column, 0, column);
        Product.Apply(Coupling.Slice(0, column, column, 1), earlier, overlaps.RowRange(0, column), Into.Subtract);
        Coupling[column, column] = weight;

        for (int later = column + 1; later < active.Columns; later++)
        {
            RowScaling.Apply(active.ColumnRange(later, 1), vector, overlaps[later, 0], [], Into.Subtract);
        }
    }

    /// <summary>leftᵀ × right, in scratch memory.</summary>
    private static Block InnerProducts(Block left, Block right, Workers workers)
    {
        if (right.Columns == 1 && right.Rows > 0)
        {
            return Folding.Dots(left, right.Column(0));
        }

        Block products = Scratch.Take(Tuning.Padded(left.Columns), right.Columns).Clear();
        double work = (double)left.Rows * left.Columns * right.Columns;
        workers.Sum(products, SlabsOf(left), work, (slab, sum) =>
            Product.Apply(sum, Slab(left, slab).TransposedAndPadded(), Slab(right, slab), Into.Add)
        );
        return products.RowRange(0, left.Columns);
    }

    private static int SlabsOf(Block block) => (block.Rows + SlabRows - 1) / SlabRows;

    private static Block Slab(Block block, int slab)
    {
        int first = slab * SlabRows;
        return block.RowRange(first, Math.Min(SlabRows, block.Rows - first));
    }

    private void Reflect(Block columns, Block coupling, Workers workers)
    {
        Dispatch.RequireShapes(columns.Rows == Vectors.Rows);
        Block vectors = LowerRows(Vectors);
        Block changing = LowerRows(columns);
        if (changing.IsEmpty)
        {
            return;
        }

        Block amounts = coupling.Times(InnerProducts(vectors, changing, workers), workers);
        double work = (double)vectors.Rows * vectors.Columns * columns.Columns;
        workers.For(SlabsOf(vectors), work, slab =>
            Product.Apply(Slab(changing, slab), Slab(vectors, slab), amounts, Into.Subtract)
        );
    }

    private Block LowerRows(Block block) => block.RowRange(FirstRow, block.Rows - FirstRow);
}
