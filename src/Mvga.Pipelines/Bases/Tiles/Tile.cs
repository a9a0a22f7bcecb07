using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Tiles;

/// <summary>As many consecutive nodes of a group as keep their stack in the cache.</summary>
/// <remarks>Its rows are those of one condition after another.</remarks>
internal readonly record struct Tile(NodeGroup Group, int First, int Count)
{
    public Jet Jet => Group.Jet;

    public int StackRows => Jet.Planes * Count;

    public int RowCount => Group.Sets.Length * Count;

    /// <summary>The nodes, one to a row, in scratch memory.</summary>
    public Block Points()
    {
        double[][] columns = Group.Nodes.Columns;
        Block points = Scratch.Take(Count, columns.Length);
        for (int axis = 0; axis < columns.Length; axis++)
        {
            columns[axis].AsSpan(First, Count).CopyTo(points.Column(axis));
        }

        return points;
    }

    /// <summary>The rows of one condition, or one plane of a stack.</summary>
    public Block Part(Block block, int index) => block.RowRange(index * Count, Count);

    public ReadOnlySpan<double> FactorsOf(RowTerm term) =>
        term.Factors is null ? [] : term.Factors.AsSpan(First, Count);

    /// <summary>L × stack. The result may be the stack itself, so it is for reading only.</summary>
    public Block RowsOf(Block stack)
    {
        if (Group.IsIdentity)
        {
            return stack;
        }

        // A few columns at a time stay in the cache from one term to the next.
        Block rows = Scratch.Take(RowCount, stack.Columns, stack.IsExtended);
        for (int first = 0; first < stack.Columns; first += Tuning.Strip)
        {
            int count = Math.Min(Tuning.Strip, stack.Columns - first);
            WriteRows(rows.ColumnRange(first, count), stack.ColumnRange(first, count));
        }

        return rows;
    }

    /// <summary>Lᵀ × rows. The result may be the rows themselves.</summary>
    public Block Adjoint(Block rows)
    {
        if (Group.IsIdentity)
        {
            return rows;
        }

        Block stack = Scratch.Take(StackRows, rows.Columns, rows.IsExtended).Clear();
        for (int set = 0; set < Group.Sets.Length; set++)
        {
            foreach (RowTerm term in Group.Sets[set].Terms)
            {
                RowScaling.Apply(Part(stack, term.Plane), Part(rows, set), term.Constant, FactorsOf(term), Into.Add);
            }
        }

        return stack;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRows(Block rows, Block stack)
    {
        for (int set = 0; set < Group.Sets.Length; set++)
        {
            Block target = Part(rows, set);
            RowTerm[] terms = Group.Sets[set].Terms;
            if (terms.Length == 0)
            {
                target.Clear();
            }

            for (int i = 0; i < terms.Length; i++)
            {
                Into into = i == 0 ? Into.Replace : Into.Add;
                RowScaling.Apply(target, Part(stack, terms[i].Plane), terms[i].Constant, FactorsOf(terms[i]), into);
            }
        }
    }
}
