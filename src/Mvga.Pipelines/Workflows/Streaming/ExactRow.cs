namespace Mvga.Workflows.Streaming;

/// <summary>An exact row with its weighted datum. All of them are carried along, since each must hold.</summary>
internal sealed record ExactRow(string Name, MultiIndex[] Derivatives, SingleRow Row, double Value)
{
    public static IEnumerable<ExactRow> Of(Condition condition)
    {
        RowBlock rows = condition.Rows;
        for (int index = 0; index < rows.Count; index++)
        {
            double[] coefficients = Array.ConvertAll(rows.Terms, term => term.At(index));
            double weight = rows.Weight(index);
            var row = new SingleRow(rows.Nodes.Row(index), coefficients, weight, Priority: 0);
            yield return new ExactRow(condition.Name, rows.Derivatives, row, condition.Data[index] * weight);
        }
    }

    public Condition ToCondition() => new(SingleRow.ToBlock(Derivatives, [Row], 1, isExact: true), [Value], Name);
}
