using System.Collections;
using static System.FormattableString;

namespace Mvga;

/// <summary>The monomials of a space, in the order of orthogonalization: the result of the enumerate stage.</summary>
/// <remarks>
/// A total degree, or chosen terms, have the paper's order, which is graded lexicographic: 1, x, y, x², xy, y², …
/// A per-axis space has axis 0 running fastest: 1, x, x², y, xy, x²y, …, because in graded order a coordinate times an
/// orthogonalized member would leave that space. <see cref="Of"/> gives any other order.
/// Equal when the spaces and the orders are. The default is refused.
/// </remarks>
public readonly record struct MonomialBasis : IReadOnlyList<MultiIndex>
{
    private readonly MultiIndex[]? _monomials;

    /// <summary>The position of each monomial if the user gave the order; otherwise null.</summary>
    private readonly Dictionary<MultiIndex, int>? _positions;

    internal MonomialBasis(PolynomialSpace space, MultiIndex[] monomials, bool isReordered = false)
    {
        Space = space;
        _monomials = monomials;
        _positions = isReordered ? monomials.Index().ToDictionary(term => term.Item, term => term.Index) : null;
    }

    /// <summary>The space that the monomials span.</summary>
    public PolynomialSpace Space { get; }

    /// <summary>The number of monomials, which is the size of the space.</summary>
    public int Count => Monomials.Length;

    internal bool IsReordered => _positions is not null;

    internal bool IsGraded => !IsReordered && (Space.IsTotalDegree || Space.IsChosen);

    private MultiIndex[] Monomials =>
        _monomials ?? throw Require.Uninitialized(nameof(MonomialBasis), "the enumerate stage");

    /// <summary>The exponents of one monomial, counted from 0.</summary>
    public MultiIndex this[int index]
    {
        get
        {
            Require.Index(index, Count, "monomial");
            return Monomials[index];
        }
    }

    /// <summary>Terms in an order of your own, in which each follows all that divide it.</summary>
    /// <remarks>The first k members of the orthonormal basis will span the first k terms, for every k.</remarks>
    public static MonomialBasis Of(IEnumerable<MultiIndex> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        MultiIndex[] copy = [.. terms];
        PolynomialSpace space = PolynomialSpace.Of(copy).ByDegreesIfPossible();
        for (int i = 0; i < copy.Length; i++)
        {
            int later = Array.FindIndex(copy, i + 1, term => term.Divides(copy[i]));
            Require.That(later < 0, $"The term {copy[i]} comes before {copy[later]}, which divides it. Swap them.");
        }

        return new MonomialBasis(space, copy, isReordered: true);
    }

    /// <summary>The position of a monomial, or −1 if it is not in the space.</summary>
    public int IndexOf(MultiIndex monomial)
    {
        if (!Space.Contains(monomial))
        {
            return -1;
        }

        if (_positions is not null)
        {
            return _positions[monomial];
        }

        if (IsGraded)
        {
            return Array.BinarySearch(Monomials, monomial, MultiIndex.GradedOrder);
        }

        int index = 0;
        for (int axis = monomial.Dimension - 1; axis >= 0; axis--)
        {
            index = (index * (Space.DegreeOf(axis) + 1)) + monomial[axis];
        }

        return index;
    }

    /// <inheritdoc/>
    public IEnumerator<MultiIndex> GetEnumerator() => ((IEnumerable<MultiIndex>)Monomials).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(MonomialBasis other) =>
        Space == other.Space && IsReordered == other.IsReordered && Content.Equal(_monomials, other._monomials);

    /// <inheritdoc/>
    public override int GetHashCode() => Space.GetHashCode();

    /// <summary>The count and the space.</summary>
    public override string ToString() => Invariant($"{Space.Size} monomials of {Space}");

    /// <summary>
    /// Every multi-index up to a degree on each axis. It counts like an odometer whose fastest wheel is axis 0.
    /// </summary>
    internal static MultiIndex[] ByAxis(int[] degrees, int size)
    {
        var monomials = new MultiIndex[size];
        int[] exponents = new int[degrees.Length];
        for (int i = 0; i < size; i++)
        {
            monomials[i] = new MultiIndex([.. exponents]);
            for (int axis = 0; axis < degrees.Length; axis++)
            {
                exponents[axis] = (exponents[axis] + 1) % (degrees[axis] + 1);
                if (exponents[axis] > 0)
                {
                    break;
                }
            }
        }

        return monomials;
    }

    /// <summary>
    /// The successor of <paramref name="exponents"/> in graded lexicographic order, written in place.
    /// </summary>
    internal static void AdvanceGraded(Span<int> exponents)
    {
        // The last axis hands everything back to the axis after the last other one in use, which gives up one.
        int carried = exponents[^1];
        exponents[^1] = 0;
        int giver = exponents.LastIndexOfAnyExcept(0);
        if (giver >= 0)
        {
            exponents[giver]--;
        }

        exponents[giver + 1] = carried + 1;
    }

    /// <summary>Every multi-index up to an order, in graded lexicographic order.</summary>
    internal static MultiIndex[] Graded(int dimension, int order)
    {
        var indices = new MultiIndex[(int)PolynomialSpace.SizeOf(dimension, order)];
        int[] exponents = new int[dimension];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = new MultiIndex([.. exponents]);
            AdvanceGraded(exponents);
        }

        return indices;
    }
}
