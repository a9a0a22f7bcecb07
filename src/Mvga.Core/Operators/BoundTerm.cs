namespace Mvga;

/// <summary>One plain derivative of an operator at known nodes, with its coefficient.</summary>
/// <param name="Derivative">The orders along the axes.</param>
/// <param name="Constant">The part of the coefficient that is the same at every node.</param>
/// <param name="PerNode">A further factor for each node, if the coefficient varies.</param>
internal readonly record struct BoundTerm(MultiIndex Derivative, double Constant, double[]? PerNode)
{
    public double At(int node) => PerNode is null ? Constant : Constant * PerNode[node];

    /// <summary>The sum with another term of the same derivative.</summary>
    public BoundTerm Plus(BoundTerm other)
    {
        if ((PerNode ?? other.PerNode) is not { Length: int nodes })
        {
            return this with { Constant = Constant + other.Constant };
        }

        double[] sums = new double[nodes];
        for (int node = 0; node < nodes; node++)
        {
            sums[node] = At(node) + other.At(node);
        }

        return new BoundTerm(Derivative, 1, sums);
    }
}
