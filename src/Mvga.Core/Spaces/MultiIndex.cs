using static System.FormattableString;

namespace Mvga;

/// <summary>The exponents of a monomial, or how often a derivative is taken along each axis.</summary>
/// <remarks>
/// Equal when the exponents are. The default has dimension 0 and is refused wherever a dimension matters.
/// </remarks>
public readonly record struct MultiIndex
{
    private readonly int[]? _exponents;

    internal MultiIndex(int[] exponents) => _exponents = exponents;

    /// <summary>The number of axes.</summary>
    public int Dimension => Exponents.Length;

    /// <summary>The sum of the exponents: the degree of the monomial, or the order of the derivative.</summary>
    public int Order
    {
        get
        {
            int order = 0;
            foreach (int exponent in Exponents)
            {
                order += exponent;
            }

            return order;
        }
    }

    /// <summary>See <see cref="CompareGraded"/>.</summary>
    internal static Comparer<MultiIndex> GradedOrder { get; } = Comparer<MultiIndex>.Create(CompareGraded);

    internal ReadOnlySpan<int> Exponents => _exponents;

    /// <summary>α!, which turns a Taylor coefficient into a derivative.</summary>
    internal double Factorial
    {
        get
        {
            double product = 1;
            foreach (int exponent in Exponents)
            {
                for (int k = 2; k <= exponent; k++)
                {
                    product *= k;
                }
            }

            return product;
        }
    }

    /// <summary>The exponent of one axis, counted from 0.</summary>
    public int this[int axis]
    {
        get
        {
            Require.Axis(axis, Dimension);
            return Exponents[axis];
        }
    }

    /// <summary>One exponent for each axis: <c>Of(2, 1)</c> is x²y, or ∂³/∂x²∂y.</summary>
    public static MultiIndex Of(params int[] exponents)
    {
        ArgumentNullException.ThrowIfNull(exponents);
        int[] copy = [.. exponents];
        Require.Dimension(copy.Length);
        int negative = Array.FindIndex(copy, exponent => exponent < 0);
        Require.That(negative < 0, $"The exponent of axis {negative} is {copy[negative]}; it cannot be negative.");
        long order = copy.Sum(exponent => (long)exponent);
        Require.That(order <= int.MaxValue, $"The exponents add up to {order}; the limit is {int.MaxValue}.");
        return new MultiIndex(copy);
    }

    /// <summary>The exponents, in a new array.</summary>
    public int[] ToArray() => Exponents.ToArray();

    /// <inheritdoc/>
    public bool Equals(MultiIndex other) => Content.Equal(_exponents, other._exponents);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Exponents));
        return hash.ToHashCode();
    }

    /// <summary>The exponents in brackets, such as (2, 1).</summary>
    public override string ToString() => Invariant($"({string.Join(", ", ToArray())})");

    internal static MultiIndex Zero(int dimension) => new(new int[dimension]);

    /// <summary>The derivative that is taken once along each of the axes listed.</summary>
    internal static MultiIndex OfAxes(ReadOnlySpan<int> axes, int dimension)
    {
        int[] exponents = new int[dimension];
        foreach (int axis in axes)
        {
            Require.Axis(axis, dimension);
            exponents[axis]++;
        }

        return new MultiIndex(exponents);
    }

    /// <summary>The paper's order: by total degree, then with the larger leading exponents first.</summary>
    internal static int CompareGraded(MultiIndex left, MultiIndex right) =>
        left.Order != right.Order
            ? left.Order.CompareTo(right.Order)
            : right.Exponents.SequenceCompareTo(left.Exponents);

    internal bool Divides(MultiIndex other)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (Exponents[axis] > other.Exponents[axis])
            {
                return false;
            }
        }

        return true;
    }

    internal MultiIndex Shift(int axis, int by)
    {
        int[] exponents = ToArray();
        exponents[axis] += by;
        return new MultiIndex(exponents);
    }
}
