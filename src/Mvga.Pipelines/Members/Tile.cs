using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>As many consecutive nodes of a group as keep their stack in the cache. Its rows are those of one condition after another.</summary>
internal readonly record struct Tile(NodeGroup Group, int First, int Count)
{
    public int StackRows => Group.Jet.Planes * Count;

    public int RowCount => Group.Sets.Length * Count;

    public Site In(Frame frame, bool extended) => new(frame, Group.Jet, frame.Map(Group.Nodes, First, Count, extended));

    /// <summary>The rows of one condition, or one plane of a stack.</summary>
    public Block Part(Block block, int index) => block.RowRange(index * Count, Count);

    public ReadOnlySpan<double> FactorsOf(RowTerm term) =>
        term.Factors is null ? [] : term.Factors.AsSpan(First, Count);

    /// <summary>L × stack. The result may be the stack itself, so it is for reading only.</summary>
    public Block RowsOf(Block stack)
    {
        if (Group.IsPlain)
        {
            return stack;
        }

        Block rows = Scratch.Take(RowCount, stack.Columns, stack.IsExtended);
        for (int first = 0; first < stack.Columns; first += Tuning.Strip)
        {
            // A few columns at a time stay in the cache from one term to the next.
            int count = Math.Min(Tuning.Strip, stack.Columns - first);
            WriteRows(rows.ColumnRange(first, count), stack.ColumnRange(first, count));
        }

        return rows;
    }

    /// <summary>Lᵀ × rows. The result may be the rows themselves.</summary>
    public Block Adjoint(Block rows)
    {
        if (Group.IsPlain)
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
            RowTerm[] terms = Group.Sets[set].Terms;
            _ = terms.Length == 0 ? Part(rows, set).Clear() : rows;
            for (int i = 0; i < terms.Length; i++)
            {
                RowScaling.Apply(
                    Part(rows, set),
                    Part(stack, terms[i].Plane),
                    terms[i].Constant,
                    FactorsOf(terms[i]),
                    i == 0 ? Into.Replace : Into.Add
                );
            }
        }
    }
}
