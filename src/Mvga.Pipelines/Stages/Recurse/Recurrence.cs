using Mvga.Bases.Products;
using Mvga.Stages.Recurse;
using Mvga.Driver;

namespace Mvga;

/// <summary>
/// How each monomial follows from earlier ones: the result of the recurse stage, and the paper's sᵢ and uᵢ.
/// </summary>
/// <remarks>Equal when the spaces are. The default is refused.</remarks>
public readonly record struct Recurrence
{
    private readonly Level[]? _levels;

    internal Recurrence(MonomialBasis terms)
    {
        Monomials = terms;
        _levels = Recursion.LevelsOf(terms);
    }

    /// <summary>The monomials, whose positions the other members speak of.</summary>
    public MonomialBasis Monomials { get; }

    /// <summary>The same steps a level at a time, as the blocked orthogonalizer takes them.</summary>
    internal Level[] Levels => _levels ?? throw Require.Uninitialized(nameof(Recurrence), "the recurse stage");

    /// <summary>The number of terms: the paper's g.</summary>
    internal int Size => Levels[^1].End;

    internal int Dimension => Monomials[Size - 1].Dimension;

    internal PolynomialSpace Space => Monomials.Space;

    /// <summary>Whether the terms are a whole total degree, which any affine change of coordinates keeps.</summary>
    internal bool IsTotalDegree => Recursion.IsTotalDegree(Monomials);

    /// <summary>
    /// Whether a coordinate times an orthogonalized member stays in the space, as Arnoldi's method needs.
    /// </summary>
    internal bool IsArnoldi => IsTotalDegree || !Monomials.IsGraded;

    /// <summary>The variable that multiplies the parent to give a monomial: the last one that it contains.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    public int AxisOf(int monomial) => Recursion.AxisOf(NonConstant(monomial));

    /// <summary>The position of the earliest monomial that gives this one when multiplied by a variable.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    /// <returns>The position, or −1 if chosen terms leave that monomial out.</returns>
    public int ParentOf(int monomial) => Recursion.ParentOf(NonConstant(monomial), Monomials);

    /// <summary>The first stage of the fit that depends on the nodes: a basis of the space in which Aᵀ A = I.</summary>
    /// <remarks>The result keeps a number for every row and member, so that each later solve is cheap.</remarks>
    public OrthonormalBasis Orthogonalize(InnerProduct innerProduct, FitOptions? options = null) =>
        Fitting.Orthogonalize(this, innerProduct, options);

    /// <inheritdoc/>
    public bool Equals(Recurrence other) => Monomials == other.Monomials;

    /// <inheritdoc/>
    public override int GetHashCode() => Monomials.GetHashCode();

    /// <summary>The space that the recurrence spans.</summary>
    public override string ToString() => $"recurrence for {Monomials.Space}";

    /// <summary>The steps for a family of products: each term as factors in one variable.</summary>
    internal AxisFactor[][] Factors() => Factorization.Of(Monomials);

    private MultiIndex NonConstant(int monomial)
    {
        Require.That(Monomials[monomial].Order > 0, $"Monomial {monomial} is the constant, which has no parent.");
        return Monomials[monomial];
    }
}
