namespace Mvga;

/// <summary>One plain derivative of an operator at known nodes, with its coefficient: a constant, times a factor for each node if there are any.</summary>
internal readonly record struct BoundTerm(MultiIndex Derivative, double Constant, double[]? PerNode)
{
    public double At(int node) => PerNode is null ? Constant : Constant * PerNode[node];
}
