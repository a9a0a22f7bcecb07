using static System.FormattableString;

namespace Mvga;

/// <summary>The polynomials among which a fit chooses: those up to a total degree, or up to a degree on each axis.</summary>
/// <remarks>Equal when made from the same degrees by the same factory. The default is refused.</remarks>
public readonly record struct PolynomialSpace
{
    private readonly int[]? _axisDegrees;

    private PolynomialSpace(int[] axisDegrees, bool isTotalDegree, int size)
    {
        _axisDegrees = axisDegrees;
        IsTotalDegree = isTotalDegree;
        Size = size;
    }

    /// <summary>The number of variables.</summary>
    public int Dimension => AxisDegrees.Length;

    /// <summary>The highest total degree of any polynomial in the space.</summary>
    public int Degree => IsTotalDegree ? AxisDegrees[0] : AxisDegrees.Sum();

    /// <summary>The number of monomials that span the space: the paper's g.</summary>
    public int Size { get; }

    /// <summary>True for a space made by <see cref="TotalDegree"/>, false for one made by <see cref="MaxDegree"/>.</summary>
    public bool IsTotalDegree { get; }

    internal bool HasConstant => Contains(MultiIndex.Zero(Dimension));

internal int[] AxisDegrees =>
        _axisDegrees
        ?? throw Require.Uninitialized(nameof(PolynomialSpace), "PolynomialSpace.TotalDegree or MaxDegree");

    /// <summary>The polynomials in which the exponents of every term add up to at most <paramref name="degree"/>.</summary>
    public static PolynomialSpace TotalDegree(int dimension, int degree)
    {
        Require.Dimension(dimension);
        Require.That(degree >= 0, $"The degree is {degree}; it cannot be negative.");
        double size = SizeOf(dimension, degree);
        Require.That(
            size <= Limits.BasisSize,
            $"Degree {degree} in {dimension} dimension{(dimension == 1 ? "" : "s")} needs {Require.Count(size)} basis polynomials; the limit is {Limits.BasisSize:N0}. Lower the degree."
        );
        int[] degrees = new int[dimension];
        Array.Fill(degrees, degree);
        return new PolynomialSpace(degrees, isTotalDegree: true, (int)size);
    }

    /// <summary>The tensor-product space with a highest exponent for each axis: <c>MaxDegree(3, 1)</c> holds x³y but not y².</summary>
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
            $"Degrees ({string.Join(", ", copy)}) need {Require.Count(size)} basis polynomials; the limit is {Limits.BasisSize:N0}. Lower the degrees."
        );
        return new PolynomialSpace(copy, isTotalDegree: false, (int)size);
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
        int[] degrees = AxisDegrees;
        Require.That(
            monomial.Dimension == degrees.Length,
            $"The monomial has dimension {monomial.Dimension}, but the space has dimension {degrees.Length}."
        );
        return IsTotalDegree
            ? monomial.Order <= Degree
            : monomial.ToArray().Zip(degrees).All(axis => axis.First <= axis.Second);
    }

    /// <inheritdoc/>
    public bool Equals(PolynomialSpace other) =>
        IsTotalDegree == other.IsTotalDegree && Content.Equal(_axisDegrees, other._axisDegrees);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(IsTotalDegree, Content.Hash(_axisDegrees));

    /// <summary>The degree and dimension, such as "total degree 22 in 2-D".</summary>
    public override string ToString() =>
        _axisDegrees is null ? "no space"
        : IsTotalDegree ? Invariant($"total degree {Degree} in {Dimension}-D")
        : $"degrees ({string.Join(", ", _axisDegrees)}) by axis";

    /// <summary>The monomials, in the order of <see cref="MonomialBasis"/>.</summary>
internal MultiIndex[] Terms() => IsTotalDegree ? MonomialBasis.Graded(Dimension, Degree) : MonomialBasis.ByAxis(AxisDegrees, Size);

/// <summary>The binomial coefficient (degree + dimension choose dimension), in floating point so that it cannot wrap around.</summary>
    internal static double SizeOf(int dimension, int degree)
    {
        double size = 1;
        for (int k = 1; k <= dimension; k++)
        {
            size = size * (degree + (double)k) / k;
        }

        return size;
    }
}
