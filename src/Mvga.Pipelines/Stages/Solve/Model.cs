using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>A fitted function, scale × members × coefficients, with all that evaluating and saving it need.</summary>
/// <param name="Space">The polynomials among which the fit chose.</param>
/// <param name="Family">The members.</param>
/// <param name="Coefficients">One for each member, in the precision of the family.</param>
/// <param name="Scale">A power of two.</param>
/// <param name="Peak">The largest absolute value at any node.</param>
/// <param name="Covariance">How errors in the data reach the coefficients.</param>
/// <param name="Support">Where the nodes were.</param>
internal sealed record Model(
    PolynomialSpace Space,
    Family Family,
    Block Coefficients,
    double Scale,
    double Peak,
    Covariance Covariance,
    Support Support
)
{
    /// <summary>The number of members that the rows see.</summary>
    public int Rank => Covariance.IsSilent.AsSpan().Count(false);
}
