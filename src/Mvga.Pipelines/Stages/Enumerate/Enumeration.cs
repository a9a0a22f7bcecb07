namespace Mvga.Stages.Enumerate;

/// <summary>
/// The enumerate stage: the terms of a space, in an order in which each follows those that divide it.
/// </summary>
internal static class Enumeration
{
    public static MonomialBasis Of(PolynomialSpace space) => new(space, space.Terms());
}
