namespace Mvga;

/// <summary>Which earlier monomial and which variable give each monomial: the result of the recurse stage, and the paper's sᵢ and uᵢ.</summary>
/// <remarks>Equal when the spaces are. The default is refused.</remarks>
public readonly record struct Recurrence
{
    internal Recurrence(MonomialBasis basis)
    {
        _ = basis.Count;
        Monomials = basis;
    }

    /// <summary>The monomials, whose positions the other members speak of.</summary>
    public MonomialBasis Monomials { get; }

    internal PolynomialSpace Space =>
        Monomials.Space == default
            ? throw Require.Uninitialized(nameof(Recurrence), "the recurse stage")
            : Monomials.Space;

    /// <summary>The variable that multiplies the parent to give a monomial: the last one that the monomial contains.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    public int AxisOf(int monomial)
    {
        Require.That(monomial != 0, $"Monomial 0 is the constant, which has no parent.");
        return Monomials[monomial].Exponents.LastIndexOfAnyExcept(0);
    }

    /// <summary>The position of the earliest monomial that gives this one when multiplied by a variable.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    public int ParentOf(int monomial) => Monomials.IndexOf(Monomials[monomial].Shift(AxisOf(monomial), -1));

    /// <summary>The first stage of the fit that depends on the nodes: a basis of the space in which Aᵀ A = I.</summary>
    /// <remarks>The result keeps a number for every row and member, so that each later solve is cheap.</remarks>
    public OrthonormalBasis Orthogonalize(InnerProduct innerProduct, FitOptions? options = null) =>
        OrthonormalBasis.Of(this, innerProduct, options ?? FitOptions.Default, willBeReused: true);

    /// <summary>The space that the recurrence spans.</summary>
    public override string ToString() => $"recurrence for {Monomials.Space}";
}
