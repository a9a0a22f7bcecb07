namespace Mvga.Bases.Products;

/// <summary>One factor of a product: x^Offset q(x^Stride) in one variable, where q has the degree Index.</summary>
/// <remarks>Its powers of x are Offset, Offset + Stride, … so it can avoid those that a space lacks.</remarks>
internal readonly record struct AxisFactor(int Axis, int Offset, int Stride, int Index)
{
    /// <summary>The factors of a term in a space that has every term below it: one for each variable in it.</summary>
    public static AxisFactor[] Plain(MultiIndex term)
    {
        List<AxisFactor> factors = [];
        for (int axis = 0; axis < term.Dimension; axis++)
        {
            if (term[axis] > 0)
            {
                factors.Add(new AxisFactor(axis, Offset: 0, Stride: 1, Index: term[axis]));
            }
        }

        return [.. factors];
    }
}
