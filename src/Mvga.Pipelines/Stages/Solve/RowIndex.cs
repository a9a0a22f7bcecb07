namespace Mvga;

/// <summary>One row of a problem.</summary>
/// <param name="Condition">The position of its condition in the problem, from 0.</param>
/// <param name="Node">The position of its node in that condition, from 0.</param>
public readonly record struct RowIndex(int Condition, int Node)
{
    /// <summary>Both positions, such as "node 17 of condition 0".</summary>
    public override string ToString() => FormattableString.Invariant($"node {Node} of condition {Condition}");
}
