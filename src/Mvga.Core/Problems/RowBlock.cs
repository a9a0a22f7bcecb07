namespace Mvga;

/// <summary>The rows of L that one condition makes: everything about the condition but its data and its name.</summary>
/// <param name="Operator">The operator, with any coefficient functions already sampled.</param>
/// <param name="Nodes">One node for each row.</param>
/// <param name="Terms">The operator as plain derivatives at those nodes.</param>
/// <param name="Weights">The weight of each row, or null if all are 1.</param>
/// <param name="IsExact">Whether the rows are constraints.</param>
internal sealed record RowBlock(Operator Operator, Nodes Nodes, BoundTerm[] Terms, double[]? Weights, bool IsExact)
{
    public int Count => Nodes.Count;

    public int Order => Terms.Length == 0 ? 0 : Terms[^1].Derivative.Order;

    public MultiIndex[] Derivatives => Array.ConvertAll(Terms, term => term.Derivative);

    public double Weight(int row) => Weights is null ? 1 : Weights[row];

    /// <summary>The size of the operator at one row, in coordinates whose unit along each axis is the length given.</summary>
    public Func<int, double> MagnitudeIn(double[] lengths)
    {
        double[] units = Array.ConvertAll(Terms, term =>
            lengths
                .Select((length, axis) => Math.Pow(length, -term.Derivative[axis]))
                .Aggregate(1.0, (left, right) => left * right)
        );
        return row =>
        {
            double magnitude = 0;
            for (int i = 0; i < Terms.Length; i++)
            {
                magnitude = double.Hypot(magnitude, Terms[i].At(row) * units[i]);
            }

            return magnitude;
        };
    }

    public bool Equals(RowBlock? other) =>
        other is not null
        && IsExact == other.IsExact
        && Operator == other.Operator
        && Nodes == other.Nodes
        && Content.Equal(Weights, other.Weights);

    public override int GetHashCode() => HashCode.Combine(Operator, Nodes, IsExact);
}
