namespace Mvga;

/// <summary>The sizes past which a request is refused at once, with an <see cref="ArgumentException"/>.</summary>
/// <remarks>They are not constants, so that a later version can raise them for programs already compiled.</remarks>
public static class Limits
{
    /// <summary>The most coordinates that a node may have.</summary>
    public static int Dimension => 256;

    /// <summary>The highest total order of a derivative, in a condition or in an evaluation.</summary>
    public static int DerivativeOrder => 100;

    /// <summary>The most polynomials in a basis, and the most distinct derivatives carried at one node.</summary>
    public static int BasisSize => 20_000;
}
