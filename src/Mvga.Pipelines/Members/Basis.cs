using Mvga.Numerics;

namespace Mvga;

/// <summary>An orthonormal basis without its nodes. With B = L × members, the paper's A is B T.</summary>
/// <param name="Space">The polynomials that the members were drawn from.</param>
/// <param name="Recipe">How to compute the members.</param>
/// <param name="Factor">T: upper triangular, with a zero row and column for each silent member.</param>
/// <param name="Support">Where the nodes were.</param>
internal sealed record Basis(PolynomialSpace Space, Recipe Recipe, Block Factor, Support Support)
{
    /// <summary>For each member, whether L misses it, so that its coefficient is zero.</summary>
    public bool[] IsSilent { get; } = [.. Enumerable.Range(0, Factor.Rows).Select(i => Factor[i, i] == 0)];

    public int Rank => IsSilent.AsSpan().Count(false);
}
