namespace Mvga;

/// <summary>The enumerate stage: the monomials of a space, in an order in which each is a variable times an earlier one.</summary>
internal static class Enumeration
{
    public static MonomialBasis Of(PolynomialSpace space) =>
        new(
            space,
            space.IsTotalDegree
                ? MonomialBasis.Graded(space.Dimension, space.Degree)
                : ByAxis(space.AxisDegrees, space.Size)
        );

    /// <summary>Counts like an odometer whose fastest wheel is axis 0.</summary>
    private static MultiIndex[] ByAxis(int[] degrees, int size)
    {
        var monomials = new MultiIndex[size];
        int[] exponents = new int[degrees.Length];
        for (int i = 0; i < size; i++)
        {
            monomials[i] = new MultiIndex([.. exponents]);
            for (int axis = 0; axis < degrees.Length && ++exponents[axis] > degrees[axis]; axis++)
            {
                exponents[axis] = 0;
            }
        }

        return monomials;
    }
}
