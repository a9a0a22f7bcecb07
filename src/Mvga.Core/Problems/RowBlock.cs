namespace Mvga;

/// <summary>The rows of L that one condition makes: everything about the condition but its data and its name.</summary>
/// <param name="Operator">The operator, with any coefficient functions already sampled.</param>
/// <param name="Nodes">One node for each row.</param>
/// <param name="Terms">The operator as plain derivatives at those nodes.</param>
/// <param name="Weights">The weight of each row, or null if all are 1.</param>
/// <param name="IsExact">Whether the rows are constraints.</param>
internal sealed record RowBlock(Operator Operator, Nodes Nodes, BoundTerm[] Terms, double[]? Weights, bool IsExact)
{
    /// <summary>Whether the rows are inequalities. Those are never exact, and are no part of L.</summary>
    public BoundSide Side { get; init; }

    /// <summary>For a bound on a whole domain, which has no nodes, that domain and its level; otherwise null.</summary>
    public (Domain Domain, double Level)? Throughout { get; init; }

    public int Count => Nodes.Count;

    public int Order => Terms.Length == 0 ? 0 : Terms[^1].Derivative.Order;

    public MultiIndex[] Derivatives => Array.ConvertAll(Terms, term => term.Derivative);

    public double Weight(int row) => Weights is null ? 1 : Weights[row];

    /// <summary>The size of the operator at each row, when the unit along each axis is the length given.</summary>
    public double[] MagnitudesIn(double[] lengths)
    {
        double[] magnitudes = new double[Count];
        foreach (BoundTerm term in Terms)
        {
            double unit = 1;
            for (int axis = 0; axis < lengths.Length; axis++)
            {
                unit *= Math.Pow(lengths[axis], -term.Derivative[axis]);
            }

            for (int row = 0; row < magnitudes.Length; row++)
            {
                magnitudes[row] = double.Hypot(magnitudes[row], term.At(row) * unit);
            }
        }

        return magnitudes;
    }

    public bool Equals(RowBlock? other) =>
        other is not null
        && IsExact == other.IsExact
        && Side == other.Side
        && Throughout == other.Throughout
        && Operator == other.Operator
        && Nodes == other.Nodes
        && Content.Equal(Weights, other.Weights);

    public override int GetHashCode() => HashCode.Combine(Operator, Nodes, IsExact);
}
