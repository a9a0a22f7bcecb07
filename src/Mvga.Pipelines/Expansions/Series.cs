namespace Mvga.Expansions;

/// <summary>A sum of products of Chebyshev polynomials, in the local coordinates of a cell.</summary>
/// <remarks>
/// This folder rewrites a fit, whatever its family, as such a series, from its values alone. Integrals, variances and
/// bounds follow from the coefficients, and a <see cref="PowerSeries"/> made of them is quick to evaluate.
/// </remarks>
internal sealed record Series(LowerSet Set, Cell Cell, double[] Coefficients)
{
    /// <summary>Interpolates at one node for each term, which recovers any polynomial of the set.</summary>
    public static Series Interpolating(Func<Nodes, double[]> function, LowerSet set, Cell cell)
    {
        LejaFactors[] axes = [.. set.Degrees.Select((degree, axis) => new LejaFactors(degree, cell, axis))];
        double[] Column(LejaFactors factors, int axis) =>
            Array.ConvertAll(set.Terms, term => factors.Nodes[term[axis]]);
        double[] numbers = function(new Nodes([.. axes.Select(Column)]));

        // On a lower set the axes can be taken in turn only if every L comes before any U.
        for (int axis = 0; axis < axes.Length; axis++)
        {
            set.Along(axis, numbers, axes[axis].SolveLower);
        }

        for (int axis = 0; axis < axes.Length; axis++)
        {
            set.Along(axis, numbers, axes[axis].SolveUpper);
        }

        return new Series(set, cell, numbers);
    }

    /// <summary>The value of each term at a point, without its coefficient.</summary>
    public static double[] Products(LowerSet set, Cell cell, double[] point)
    {
        double[][] factors = [.. point.Select((x, axis) => Chebyshev.Values(cell.Local(axis, x), set.Degrees[axis]))];
        double[] products = new double[set.Count];
        for (int i = 0; i < products.Length; i++)
        {
            ReadOnlySpan<int> exponents = set.Terms[i].Exponents;
            double product = 1;
            for (int axis = 0; axis < exponents.Length; axis++)
            {
                product *= factors[axis][exponents[axis]];
            }

            products[i] = product;
        }

        return products;
    }

    public double At(double[] point) => Vectors.Dot(Coefficients, Products(Set, Cell, point));

    /// <summary>The largest difference from a function at some points, given in local coordinates.</summary>
    public double DistanceFrom(Func<Nodes, double[]> function, double[][] probes)
    {
        double[][] points = Array.ConvertAll(probes, Cell.At);
        return Probes.LargestDifference(function(Nodes.Of(Cell.Dimension, points)), Array.ConvertAll(points, At));
    }
}
