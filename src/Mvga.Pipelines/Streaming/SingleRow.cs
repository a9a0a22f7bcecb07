namespace Mvga.Streaming;

/// <summary>One row of L on its own, apart from its condition and its data.</summary>
/// <param name="Node">Where it applies.</param>
/// <param name="Direction">Its coefficients, which a sample scales to length 1.</param>
/// <param name="Norm">The factor on them; for a row that repeats, the root of the sum of the squared factors.</param>
/// <param name="Priority">Samples keep the rows for which this is lowest.</param>
internal sealed record SingleRow(double[] Node, double[] Direction, double Norm, double Priority)
{
    /// <summary>A hash that is the same for rows that differ only in weight.</summary>
    public ulong Id { get; } = Direction.Aggregate(Node.Aggregate(0UL, Mixing.Mix), Mixing.Mix);

    public static SingleRow Of(RowBlock rows, int row, double priority)
    {
        // A lone term is made positive, so that its copies are known for such whatever their sign.
        double length = LengthOf(rows, row);
        double sign = rows.Terms.Length == 1 && rows.Terms[0].At(row) < 0 ? -1 : 1;
        double[] direction = Array.ConvertAll(rows.Terms, term => length > 0 ? sign * term.At(row) / length : 0);
        return new SingleRow(rows.Nodes.Row(row), direction, length * rows.Weight(row), priority);
    }

    /// <summary>The length of a row's coefficients, without its weight.</summary>
    public static double LengthOf(RowBlock rows, int row)
    {
        double length = 0;
        foreach (BoundTerm term in rows.Terms)
        {
            length = length == 0 ? Math.Abs(term.At(row)) : double.Hypot(length, term.At(row));
        }

        return length;
    }

    /// <summary>
    /// Rows with the same derivatives as one block of L. Their weights are their norms times a factor.
    /// </summary>
    public static RowBlock ToBlock(MultiIndex[] derivatives, SingleRow[] rows, double factor, bool isExact)
    {
        var terms = new BoundTerm[derivatives.Length];
        for (int term = 0; term < terms.Length; term++)
        {
            terms[term] = new BoundTerm(derivatives[term], 1, Array.ConvertAll(rows, row => row.Direction[term]));
        }

        var nodes = Nodes.FromRows(Array.ConvertAll(rows, row => row.Node));
        return new RowBlock(Operator.Value, nodes, terms, Array.ConvertAll(rows, row => factor * row.Norm), isExact);
    }

    /// <summary>This row and a copy of it, as one.</summary>
    public SingleRow And(SingleRow copy) =>
        this with
        {
            Norm = double.Hypot(Norm, copy.Norm),
            Priority = Math.Min(Priority, copy.Priority),
        };
}
