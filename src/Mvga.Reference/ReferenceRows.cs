namespace Mvga;

/// <summary>Section 4.1: the matrix L of G = Lᴴ L, which takes a stack at the nodes to the rows of a problem.</summary>
public sealed class ReferenceRows<T>
{
    internal ReferenceRows(NumberKind<T> numbers, Stacks<T> stacks, Entry[] entries, bool[] isExact)
    {
        Numbers = numbers;
        Stacks = stacks;
        Entries = entries;
        IsExact = isExact;
    }

    /// <summary>The number of rows.</summary>
    public int Count => IsExact.Length;

    internal NumberKind<T> Numbers { get; }

    internal Stacks<T> Stacks { get; }

    internal Entry[] Entries { get; }

    internal bool[] IsExact { get; }

    /// <summary>The rows as Mvga's own value, if they were made from one.</summary>
    internal InnerProduct? Source { get; init; }

    /// <summary>L q.</summary>
    internal T[] Apply(T[] q)
    {
        T[] rows = Numbers.Zeros(Count);
        foreach (Entry entry in Entries)
        {
            rows[entry.Row] = Numbers.MultiplyAdd(entry.Coefficient, q[entry.Column], rows[entry.Row]);
        }

        return rows;
    }

    /// <summary>What ‖L q‖ would be if terms could not cancel: the size against which it counts as zero.</summary>
    internal double SizeOf(T[] q) =>
        Numbers.Length(Array.ConvertAll(Entries, entry => Numbers.Multiply(entry.Coefficient, q[entry.Column])));

    /// <summary>An entry of L that is not zero.</summary>
    internal readonly record struct Entry(int Row, int Column, T Coefficient);
}

/// <summary>Makes the rows of a problem in any kind of number.</summary>
public static class ReferenceRows
{
    /// <summary>The weighted rows of a real problem. X has each distinct set of its nodes once, in order.</summary>
    public static ReferenceRows<T> Of<T>(NumberKind<T> numbers, InnerProduct innerProduct)
    {
        ArgumentNullException.ThrowIfNull(numbers);
        Nodes[] sets = [.. innerProduct.Blocks.Select(block => block.Nodes).Distinct()];
        Nodes all = sets.Aggregate((earlier, next) => earlier.Concat(next));
        var stacks = new Stacks<T>(numbers, In(numbers, all), innerProduct.Order);
        List<ReferenceRows<T>.Entry> entries = [];
        List<bool> isExact = [];
        foreach (RowBlock block in innerProduct.Blocks)
        {
            int firstNode = sets.TakeWhile(set => set != block.Nodes).Sum(set => set.Count);
            foreach (BoundTerm term in block.Terms)
            {
                int firstColumn = stacks.OffsetOf(term.Derivative) + firstNode;
                for (int j = 0; j < block.Count; j++)
                {
                    T coefficient = numbers.Multiply(numbers.From(block.Weight(j)), numbers.From(term.At(j)));
                    entries.Add(new(isExact.Count + j, firstColumn + j, coefficient));
                }
            }

            isExact.AddRange(Enumerable.Repeat(block.IsExact, block.Count));
        }

        return new ReferenceRows<T>(numbers, stacks, [.. entries], [.. isExact]) { Source = innerProduct };
    }

    /// <summary>The values at nodes, which are given as one array of coordinates for each axis.</summary>
    public static ReferenceRows<T> Values<T>(NumberKind<T> numbers, params T[][] columns) =>
        Derivatives(numbers, 0, columns);

    /// <summary>The values at all nodes, and then each derivative up to an order: Hermite's problem.</summary>
    public static ReferenceRows<T> Derivatives<T>(NumberKind<T> numbers, int order, params T[][] columns)
    {
        ArgumentNullException.ThrowIfNull(numbers);
        var stacks = new Stacks<T>(numbers, Checked(numbers, columns), order);
        Require.That(stacks.NodeCount > 0, $"There are 0 nodes, and a fit needs at least 1.");
        var identity = Enumerable
            .Range(0, stacks.Length)
            .Select(k => new ReferenceRows<T>.Entry(k, k, numbers.From(1)));
        return new ReferenceRows<T>(numbers, stacks, [.. identity], new bool[stacks.Length]);
    }

    internal static T[][] In<T>(NumberKind<T> numbers, Nodes nodes) =>
        Array.ConvertAll(nodes.Columns, column => Array.ConvertAll(column, numbers.From));

    /// <summary>A copy of coordinates that would make valid <see cref="Nodes"/>.</summary>
    internal static T[][] Checked<T>(NumberKind<T> numbers, T[][] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Nodes.FromColumns(Array.ConvertAll(columns, column => Array.ConvertAll(column, numbers.Magnitude)));
        return Array.ConvertAll(columns, column => column.ToArray());
    }
}
