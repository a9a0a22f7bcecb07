namespace Mvga.Workflows.Streaming;

/// <summary>One row of L on its own, apart from its condition and its data.</summary>
/// <param name="Node">Where it applies.</param>
/// <param name="Direction">Its coefficients, which a sample scales to length 1.</param>
/// <param name="Norm">The factor on them; for a row that repeats, the root of the sum of the squared factors.</param>
/// <param name="Priority">Samples keep the rows for which this is lowest.</param>
internal sealed record LooseRow(double[] Node, double[] Direction, double Norm, double Priority)
{
    /// <summary>The same for rows that differ only in weight.</summary>
    public ulong Id { get; } = Direction.Aggregate(Node.Aggregate(0UL, Mixing.Mix), Mixing.Mix);

    public static LooseRow Of(RowBlock rows, int row, double priority)
    {
        double length = LengthOf(rows, row),
            sign = rows.Terms.Length == 1 && rows.Terms[0].At(row) < 0 ? -1 : 1;
        return new LooseRow(
            rows.Nodes.Row(row),
            Array.ConvertAll(rows.Terms, term => length > 0 ? sign * term.At(row) / length : 0),
            length * rows.Weight(row),
            priority
        );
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

    /// <summary>Rows with the same derivatives as one block of L, each times a factor.</summary>
    public static RowBlock ToBlock(MultiIndex[] derivatives, LooseRow[] rows, double factor, bool isExact) =>
        new(
            Operator.Value,
            Nodes.FromRows(Array.ConvertAll(rows, row => row.Node)),
            [
                .. derivatives.Select(
                    (derivative, term) =>
                        new BoundTerm(
                            derivative,
                            1,
                            Array.ConvertAll(rows, row => factor * row.Norm * row.Direction[term])
                        )
                ),
            ],
            null,
            isExact
        );
}

/// <summary>An exact row with its weighted data. All of them are carried along, since each must hold.</summary>
internal sealed record ExactRow(string Name, MultiIndex[] Derivatives, LooseRow Row, double Value)
{
    public static IEnumerable<ExactRow> Of(Condition condition) =>
        Enumerable
            .Range(0, condition.Nodes.Count)
            .Select(index =>
            {
                RowBlock rows = condition.Rows;
                var row = new LooseRow(
                    rows.Nodes.Row(index),
                    Array.ConvertAll(rows.Terms, term => term.At(index)),
                    rows.Weight(index),
                    0
                );
                return new ExactRow(condition.Name, rows.Derivatives, row, condition.Data[index] * rows.Weight(index));
            });

    public Condition ToCondition() => new(LooseRow.ToBlock(Derivatives, [Row], 1, isExact: true), [Value], Name);
}
