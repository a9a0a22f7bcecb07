using Mvga.Expansions;

namespace Mvga.Questions.Integrals;

/// <summary>What the integrand is along the edges of a box. Turning a box mixes the degrees of the axes.</summary>
internal sealed class BoxDegrees
{
    /// <summary>Above this dimension a tensor rule has many more points than the fit has terms.</summary>
    public const int HighestTensorDimension = 3;

    public BoxDegrees(Integrand integrand, bool isUpright)
    {
        PolynomialSpace space = integrand.Space;
        int OrderAlong(int axis) => Piece.OrderFor(isUpright ? integrand.DegreeOf(axis) : integrand.Degree);
        Orders = [.. Enumerable.Range(0, space.Dimension).Select(OrderAlong)];
        if (space.Dimension <= HighestTensorDimension)
        {
            return;
        }

        if (space.IsOfFunctions)
        {
            // They have no terms, so the grid grows from the least that it can have.
            Terms = LowerSet.TotalDegree(space.Dimension, 1);
        }
        else if (isUpright || space.IsTotalDegree)
        {
            Terms = LowerSet.For(space);
        }
        else if (PolynomialSpace.SizeOf(space.Dimension, space.Degree) <= LowerSet.Largest / 4)
        {
            Terms = LowerSet.TotalDegree(space.Dimension, space.Degree);
        }
    }

    public int[] Orders { get; }

    /// <summary>Null where a tensor rule serves, and where the terms are too many.</summary>
    public LowerSet? Terms { get; }
}
