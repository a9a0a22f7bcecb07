namespace Mvga.Testing;

/// <summary>A random polynomial whose derivatives are known in closed form, by code that shares nothing with the pipeline.</summary>
/// <remarks>Immutable. It is a sum of products of Chebyshev polynomials that uses every monomial of its space, and stays within 1 in its box.</remarks>
public sealed class KnownPolynomial
{
    private readonly (MultiIndex Degrees, double Coefficient)[] _terms;
    private readonly double[] _center;
    private readonly double[] _radius;

    private KnownPolynomial(PolynomialSpace space, (MultiIndex, double)[] terms, double[] center, double[] radius) =>
        (Space, _terms, _center, _radius) = (space, terms, center, radius);

    /// <summary>The space from which it was drawn, and in no smaller one of which it lies.</summary>
    public PolynomialSpace Space { get; }

    /// <summary>Draws a polynomial of a space that is of size 1 in the box around some nodes.</summary>
    public static KnownPolynomial Random(PolynomialSpace space, Nodes around, int seed)
    {
        if (around.Dimension != space.Dimension || around.Count == 0)
        {
            throw new ArgumentException($"A polynomial of {space} cannot be drawn around {around}.");
        }

        var random = new Random(seed);
        double[][] columns = [.. Enumerable.Range(0, around.Dimension).Select(around.Column)];
        return new KnownPolynomial(
            space,
            [
                .. space
                    .Enumerate()
                    .Select(degrees =>
                        (degrees, (random.Next(2) == 0 ? -1 : 1) * (1 + random.NextDouble()) / (2 * space.Size))
                    ),
            ],
            Array.ConvertAll(columns, column => (column.Min() / 2) + (column.Max() / 2)),
            Array.ConvertAll(columns, column =>
                column.Max() > column.Min() ? (column.Max() / 2) - (column.Min() / 2) : 1
            )
        );
    }

    /// <summary>An operator applied to the polynomial, at each point.</summary>
    public double[] Evaluate(Operator op, Nodes points) =>
        DerivativeStack.Sample(points, op.Order, Derivative).Apply(op);

    /// <summary>The space.</summary>
    public override string ToString() => $"known polynomial of {Space}";

    /// <summary>A derivative of T₀ … Tₙ at t, by differentiating Tₖ₊₁ = 2 t Tₖ − Tₖ₋₁.</summary>
    private static double[] Chebyshev(int degree, int order, double t)
    {
        double[] lower = order == 0 ? new double[degree + 1] : Chebyshev(degree, order - 1, t),
            values = new double[degree + 1];
        values[0] = order == 0 ? 1 : 0;
        for (int k = 0; k < degree; k++)
        {
            double product = (t * values[k]) + (order * lower[k]);
            values[k + 1] = k == 0 ? product : (2 * product) - values[k - 1];
        }

        return values;
    }

    private double Derivative(MultiIndex orders, double[] point)
    {
        double[][] factors =
        [
            .. point.Select(
                (x, axis) => Chebyshev(Space.DegreeOf(axis), orders[axis], (x - _center[axis]) / _radius[axis])
            ),
        ];
        double sum = 0;
        foreach ((MultiIndex degrees, double coefficient) in _terms)
        {
            double term = coefficient;
            for (int axis = 0; axis < factors.Length; axis++)
            {
                term *= factors[axis][degrees[axis]];
            }

            sum += term;
        }

        return _radius
            .Select((radius, axis) => Math.Pow(radius, -orders[axis]))
            .Aggregate(sum, (product, factor) => product * factor);
    }
}
