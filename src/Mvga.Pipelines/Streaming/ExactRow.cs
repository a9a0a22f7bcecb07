namespace Mvga.Streaming;

/// <summary>An exact row with its datum. All of them are carried along, since each must hold.</summary>
internal sealed record ExactRow(string Name, MultiIndex[] Derivatives, SingleRow Row, double Value)
{
    public static IEnumerable<ExactRow> Of(Condition condition)
    {
        RowBlock rows = condition.Rows;
        for (int index = 0; index < rows.Count; index++)
        {
            double[] coefficients = Array.ConvertAll(rows.Terms, term => term.At(index));
            var row = new SingleRow(rows.Nodes.Row(index), coefficients, rows.Weight(index), Priority: 0);
            yield return new ExactRow(condition.Name, rows.Derivatives, row, condition.Data[index]);
        }
    }

    public Condition ToCondition(bool isExact = true)
    {
        BoundTerm[] terms =
        [
            .. Derivatives.Zip(Row.Direction, (derivative, size) => new BoundTerm(derivative, size, null)),
        ];
        var rows = new RowBlock(Operator.Value, Nodes.FromRows([Row.Node]), terms, [Row.Norm], isExact);
        return new Condition(rows, [Value], Name);
    }
}
