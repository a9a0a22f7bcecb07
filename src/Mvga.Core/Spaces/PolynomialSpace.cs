using static System.FormattableString;

namespace Mvga;

/// <summary>
/// The polynomials among which a fit chooses: up to a total degree or a degree on each axis, or of chosen terms.
/// </summary>
/// <remarks>
/// Equal when they are of one of those three kinds, with the same degrees or terms. The default is refused.
/// </remarks>
public readonly record struct PolynomialSpace
{
    private readonly int[]? _axisDegrees;

    /// <summary>The chosen terms in graded order, or null if the degrees say which they are.</summary>
    private readonly MultiIndex[]? _chosen;

    private PolynomialSpace(int[] axisDegrees, bool isTotalDegree, int size, MultiIndex[]? chosen = null)
    {
        _axisDegrees = axisDegrees;
        _chosen = chosen;
        IsTotalDegree = isTotalDegree;
        Size = size;
        HasConstant = chosen is null || chosen[0].Order == 0;
    }

    /// <summary>The number of variables.</summary>
    public int Dimension => AxisDegrees.Length;

    /// <summary>The highest total degree of any polynomial in the space.</summary>
    public int Degree
    {
        get
        {
            if (_chosen is not null)
            {
                return _chosen[^1].Order;
            }

            return IsTotalDegree ? AxisDegrees[0] : AxisDegrees.Sum();
        }
    }

    /// <summary>The number of monomials that span the space: the paper's g.</summary>
    public int Size { get; }

    /// <summary>Whether the space was made by <see cref="TotalDegree"/>.</summary>
    public bool IsTotalDegree { get; }

    internal bool IsChosen => _chosen is not null;

    /// <summary>Whether it stands for functions of the user's own. It then has a size, but no terms, and degree 0.</summary>
    internal bool IsOfFunctions { get; private init; }

    /// <summary>Whether the first member of a basis is a constant.</summary>
    internal bool HasConstant { get; private init; }

    internal int[] AxisDegrees =>
        _axisDegrees
        ?? throw Require.Uninitialized(nameof(PolynomialSpace), "PolynomialSpace.TotalDegree or MaxDegree");

    /// <summary>
    /// The polynomials in which the exponents of every term add up to at most <paramref name="degree"/>.
    /// </summary>
    public static PolynomialSpace TotalDegree(int dimension, int degree)
    {
        Require.Dimension(dimension);
        Require.That(degree >= 0, $"The degree is {degree}; it cannot be negative.");
        double size = SizeOf(dimension, degree);
        string dimensions = dimension == 1 ? "dimension" : "dimensions";
        Require.That(
            size <= Limits.BasisSize,
            $"Degree {degree} in {dimension} {dimensions} needs {Require.Count(size)} basis polynomials; "
                + $"the limit is {Limits.BasisSize:N0}. Lower the degree."
        );
        int[] degrees = new int[dimension];
        Array.Fill(degrees, degree);
        return new PolynomialSpace(degrees, isTotalDegree: true, (int)size);
    }

    /// <summary>The space with a highest exponent for each axis: <c>MaxDegree(3, 1)</c> holds x³y but not y².</summary>
    public static PolynomialSpace MaxDegree(params int[] degrees)
    {
        ArgumentNullException.ThrowIfNull(degrees);
        int[] copy = [.. degrees];
        Require.Dimension(copy.Length);
        double size = 1;
        for (int axis = 0; axis < copy.Length; axis++)
        {
            Require.That(copy[axis] >= 0, $"The degree of axis {axis} is {copy[axis]}; it cannot be negative.");
            size *= copy[axis] + 1.0;
        }

        Require.That(
            size <= Limits.BasisSize,
            $"Degrees ({string.Join(", ", copy)}) need {Require.Count(size)} basis polynomials; "
                + $"the limit is {Limits.BasisSize:N0}. Lower the degrees."
        );
        return new PolynomialSpace(copy, isTotalDegree: false, (int)size);
    }

    /// <summary>
    /// The span of exactly these monomials, given in any order. They are in the user's own coordinates.
    /// </summary>
    /// <remarks><c>Of(MultiIndex.Of(1), MultiIndex.Of(3))</c> is a x + b x³.</remarks>
    public static PolynomialSpace Of(params MultiIndex[] terms)
    {
        MultiIndex[] chosen = ChosenTerms.Sorted(terms);
        int[] degrees = [.. Enumerable.Range(0, chosen[0].Dimension).Select(axis => chosen.Max(term => term[axis]))];
        return new PolynomialSpace(degrees, isTotalDegree: false, chosen.Length, chosen);
    }

    /// <summary>The terms that pass a test, found upward from the constant without listing any larger space.</summary>
    /// <remarks>
    /// A term is taken if it passes, and so do all that divide it. That suits many variables, where a total degree is
    /// too large to filter by <see cref="Where"/>.
    /// </remarks>
    public static PolynomialSpace DownwardClosed(int dimension, Func<MultiIndex, bool> keeps)
    {
        Require.Dimension(dimension);
        ArgumentNullException.ThrowIfNull(keeps);
        return Of(ChosenTerms.Grown(dimension, keeps));
    }

    /// <summary>
    /// The terms whose exponents α have ∏ (αᵢ + 1) ≤ degree + 1: high powers of one variable, low ones of several.
    /// </summary>
    public static PolynomialSpace HyperbolicCross(int dimension, int degree)
    {
        Require.That(degree >= 0, $"The degree is {degree}; it cannot be negative.");
        return DownwardClosed(dimension, term => ChosenTerms.Divisors(term) <= degree + 1.0);
    }

    /// <summary>
    /// The span of those terms of this space that pass a test: <c>Where(m => m.Order > 0)</c> has no intercept.
    /// </summary>
    public PolynomialSpace Where(Func<MultiIndex, bool> keeps)
    {
        ArgumentNullException.ThrowIfNull(keeps);
        MultiIndex[] kept = [.. Terms().Where(keeps)];
        Require.That(kept.Length > 0, $"The space would be empty: no term of {this} passes the test.");
        return Of(kept);
    }

    /// <summary>The highest exponent that one axis has anywhere in the space.</summary>
    public int DegreeOf(int axis)
    {
        Require.Axis(axis, Dimension);
        return AxisDegrees[axis];
    }

    /// <summary>Whether the monomial with these exponents lies in the space.</summary>
    public bool Contains(MultiIndex monomial)
    {
        Require.That(
            monomial.Dimension == Dimension,
            $"The monomial has dimension {monomial.Dimension}, but the space has dimension {Dimension}."
        );
        if (IsOfFunctions)
        {
            return false;
        }

        if (_chosen is not null)
        {
            return Array.BinarySearch(_chosen, monomial, MultiIndex.GradedOrder) >= 0;
        }

        return IsTotalDegree
            ? monomial.Order <= Degree
            : monomial.ToArray().Zip(AxisDegrees).All(axis => axis.First <= axis.Second);
    }

    /// <inheritdoc/>
    public bool Equals(PolynomialSpace other) =>
        (IsTotalDegree, IsOfFunctions, Size) == (other.IsTotalDegree, other.IsOfFunctions, other.Size)
        && Content.Equal(_axisDegrees, other._axisDegrees)
        && Content.Equal(_chosen, other._chosen);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsTotalDegree, Size, Content.Hash(_axisDegrees));

    /// <summary>The degree and dimension, such as "total degree 22 in 2-D".</summary>
    public override string ToString()
    {
        if (_axisDegrees is null)
        {
            return "no space";
        }

        if (IsOfFunctions)
        {
            return Invariant($"{Size} given {(Size == 1 ? "function" : "functions")} in {Dimension}-D");
        }

        if (IsChosen)
        {
            return Invariant($"{Size} chosen {(Size == 1 ? "term" : "terms")} up to degree {Degree} in {Dimension}-D");
        }

        return IsTotalDegree
            ? Invariant($"total degree {Degree} in {Dimension}-D")
            : $"degrees ({string.Join(", ", _axisDegrees)}) by axis";
    }

    /// <summary>
    /// The binomial coefficient (degree + dimension choose dimension), as a double that cannot wrap around.
    /// </summary>
    internal static double SizeOf(int dimension, int degree)
    {
        double size = 1;
        for (int k = 1; k <= dimension; k++)
        {
            size = size * (degree + (double)k) / k;
        }

        return size;
    }

    internal static PolynomialSpace OfFunctions(int dimension, int count, bool hasConstant) =>
        new(new int[dimension], isTotalDegree: false, count) { IsOfFunctions = true, HasConstant = hasConstant };

    /// <summary>The same polynomials as a total degree or as a degree on each axis, if they are either.</summary>
    internal PolynomialSpace ByDegreesIfPossible()
    {
        if (Size == SizeOf(Dimension, Degree))
        {
            return TotalDegree(Dimension, Degree);
        }

        return Size == ChosenTerms.Divisors(new MultiIndex(AxisDegrees)) ? MaxDegree(AxisDegrees) : this;
    }

    /// <summary>The monomials, in the order of <see cref="MonomialBasis"/>. The array must not be written.</summary>
    internal MultiIndex[] Terms()
    {
        Require.That(!IsOfFunctions, $"This space is made of {this}, so it has no monomials.");
        return _chosen
            ?? (IsTotalDegree ? MonomialBasis.Graded(Dimension, Degree) : MonomialBasis.ByAxis(AxisDegrees, Size));
    }
}
