using Mvga.Bases.Products;
using Mvga.Driver;
using Mvga.Stages.Recurse;

namespace Mvga;

/// <summary>
/// How each monomial follows from earlier ones: the result of the recurse stage, and the paper's sᵢ and uᵢ.
/// </summary>
/// <remarks>Equal when the monomials and their parents are. The default is refused.</remarks>
public readonly record struct Recurrence
{
    private readonly Level[]? _levels;

    /// <summary>The variable of each monomial, if the user chose them; otherwise null.</summary>
    private readonly int[]? _axes;

    internal Recurrence(MonomialBasis terms, int[]? axes = null)
    {
        Monomials = terms;
        _axes = axes;
        _levels = terms.IsReordered
            ? [new Level(0, terms.Count, 0, 0, 0, HasThreeTerms: false)]
            : Recursion.LevelsOf(terms);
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
    internal bool IsArnoldi => IsTotalDegree || Monomials is { IsGraded: false, IsReordered: false };

    /// <summary>Whether the user chose the parents. Only the reference takes one parent for each term.</summary>
    internal bool HasOwnAxes => _axes is not null;

    /// <summary>A recurrence of your own, in which each monomial is a variable that you choose times an earlier one.</summary>
    /// <remarks>
    /// It is orthogonalized by the paper's algorithm, a column at a time, with 32 digits unless the options ask for
    /// <see cref="Precision.Standard"/> or for <see cref="Orthogonalizer.Reference"/>.
    /// </remarks>
    /// <param name="terms">The monomials in order.</param>
    /// <param name="axisOf">
    /// The variable for each but the constant. Times any term before the parent, it must give a term before this one.
    /// </param>
    public static Recurrence Of(MonomialBasis terms, Func<MultiIndex, int> axisOf)
    {
        ArgumentNullException.ThrowIfNull(axisOf);
        int Checked(ReferenceStep step)
        {
            MultiIndex term = step.Monomial;
            int axis = axisOf(term);
            Require.That(term[axis] > 0, $"The term {term} has no power of axis {axis}, so that cannot give it.");
            MultiIndex parent = term.Shift(axis, -1);
            Require.That(terms.IndexOf(parent) >= 0, $"The parent {parent} of the term {term} is not among the terms.");
            Require.That(
                step.Parents.Any(valid => valid.Axis == axis),
                $"Axis {axis} cannot give the term {term}: times some term before the parent {parent}, it gives one "
                    + $"that does not come before {term}. Choose another axis, or another order."
            );
            return axis;
        }

        int[] axes = [.. ReferencePipeline.Recurse(terms).Select(step => step.Monomial.Order == 0 ? 0 : Checked(step))];
        return new Recurrence(terms, axes);
    }

    /// <summary>The variable that multiplies the parent to give a monomial: by default its last one.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    public int AxisOf(int monomial)
    {
        Require.That(Monomials[monomial].Order > 0, $"Monomial {monomial} is the constant, which has no parent.");
        return _axes?[monomial] ?? Recursion.AxisOf(Monomials[monomial]);
    }

    /// <summary>The position of the monomial that gives this one when multiplied by that variable.</summary>
    /// <param name="monomial">A position from 1 up. The constant, at 0, has no parent.</param>
    /// <returns>The position, or −1 if chosen terms leave that monomial out.</returns>
    public int ParentOf(int monomial) => Monomials.IndexOf(Monomials[monomial].Shift(AxisOf(monomial), -1));

    /// <summary>The first stage of the fit that depends on the nodes: a basis of the space in which Aᵀ A = I.</summary>
    /// <remarks>The result keeps a number for every row and member, so that each later solve is cheap.</remarks>
    public OrthonormalBasis Orthogonalize(InnerProduct innerProduct, FitOptions? options = null) =>
        Attempts.Orthogonalize(this, innerProduct, options);

    /// <inheritdoc/>
    public bool Equals(Recurrence other) => Monomials == other.Monomials && Content.Equal(_axes, other._axes);

    /// <inheritdoc/>
    public override int GetHashCode() => Monomials.GetHashCode();

    /// <summary>The space that the recurrence spans.</summary>
    public override string ToString() => $"recurrence for {Monomials.Space}";

    /// <summary>The steps for a family of products: each term as factors in one variable.</summary>
    internal AxisFactor[][] Factors() => Factorization.Of(Monomials);

    /// <summary>The steps for the reference, each with this recurrence's parent first where that is a valid one.</summary>
    internal ReferenceStep[] ReferenceSteps()
    {
        Recurrence self = this;
        ReferenceStep Preferred(ReferenceStep step, int i) =>
            step with
            {
                Parents = [.. step.Parents.OrderBy(parent => parent.Axis != self.AxisOf(i))],
            };
        return [.. ReferencePipeline.Recurse(Monomials).Select(Preferred)];
    }
}
