namespace Mvga;

/// <summary>Some consecutive members, each multiplied by one coordinate of the frame.</summary>
internal readonly record struct Run(int Axis, int FirstParent, int Count);

/// <summary>Monomials that can be orthogonalized together: a whole degree, or in a per-axis space all those with one power of the outermost variable so far.</summary>
/// <param name="Size">The number of monomials.</param>
/// <param name="FirstAxis">The first of the variables that multiply the parents.</param>
/// <param name="Axes">How many variables do.</param>
/// <param name="HasAllAsParents">Whether all earlier members are parents, and not only those of the last level.</param>
/// <param name="CanBeBanded">Whether, for values alone, this and all later levels couple only to the two levels before them.</param>
internal readonly record struct Level(int Size, int FirstAxis, int Axes, bool HasAllAsParents, bool CanBeBanded)
{
    /// <summary>The levels that follow the constant.</summary>
    public static IEnumerable<Level> Of(PolynomialSpace space)
    {
        int dimension = space.Dimension;
        for (int degree = 1; space.IsTotalDegree && degree <= space.Degree; degree++)
        {
            yield return new Level(
                (int)PolynomialSpace.SizeOf(dimension - 1, degree),
                0,
                dimension,
                HasAllAsParents: degree == 1,
                CanBeBanded: true
            );
        }

        for (int axis = 0, slab = 1; !space.IsTotalDegree && axis < dimension; slab *= space.DegreeOf(axis++) + 1)
        {
            for (int power = 1; power <= space.DegreeOf(axis); power++)
            {
                yield return new Level(
                    slab,
                    axis,
                    1,
                    HasAllAsParents: power == 1,
                    CanBeBanded: power > 1 && axis == dimension - 1
                );
            }
        }
    }

    /// <summary>Every parent times every variable. The redundancy averages rounding errors out.</summary>
    public Run[] AllProducts(int firstParent, int parents) =>
        [.. Enumerable.Range(FirstAxis, Axes).Select(axis => new Run(axis, firstParent, parents))];

    /// <summary>One product for each monomial of a total degree: each variable times the parents that contain no earlier variable.</summary>
    public Run[] OneProductEach(int parentsEnd, int degree)
    {
        int axes = Axes;
        return
        [
            .. Enumerable
                .Range(0, axes)
                .Select(axis => (int)PolynomialSpace.SizeOf(axes - axis - 1, degree - 1))
                .Select((count, axis) => new Run(axis, parentsEnd - count, count)),
        ];
    }
}
