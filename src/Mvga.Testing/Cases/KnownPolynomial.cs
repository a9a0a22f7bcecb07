using System.Collections.Immutable;

namespace Mvga.Testing;

/// <summary>
/// A random polynomial whose derivatives are known in closed form, by code that shares nothing with the pipeline.
/// </summary>
/// <remarks>
/// Immutable. It is a sum of products of Chebyshev polynomials that uses every monomial of its space, and stays within
/// 1 in its box. Where a space lacks a divisor of one of its terms, plain powers take their place.
/// </remarks>
public sealed class KnownPolynomial
{
    private readonly Term[] _terms;

    /// <summary>For each axis, the interval that is mapped to [−1, 1].</summary>
    private readonly Interval[] _box;

    private readonly bool _usesPowers;

    private KnownPolynomial(PolynomialSpace space, Term[] terms, Interval[] box, bool usesPowers)
    {
        _usesPowers = usesPowers;
        Space = space;
        _terms = terms;
        _box = box;
    }

    /// <summary>The space from which it was drawn, and in no smaller one of which it lies.</summary>
    public PolynomialSpace Space { get; }

    /// <summary>Draws a polynomial of a space that is of size 1 in the box around some nodes.</summary>
    public static KnownPolynomial Random(PolynomialSpace space, Nodes around, int seed)
    {
        if (around.Dimension != space.Dimension || around.Count == 0)
        {
            throw new ArgumentException($"A polynomial of {space} cannot be drawn around {around}.");
        }

        // No coefficient is small, so that every term shows, and together they are at most 1.
        var random = new Random(seed);
        List<Term> terms = [];
        foreach (MultiIndex degrees in space.Enumerate())
        {
            int sign = random.Next(2) == 0 ? -1 : 1;
            terms.Add(new Term(degrees, sign * (1 + random.NextDouble()) / (2 * space.Size)));
        }

        bool usesPowers = terms.SelectMany(term => Divisors(term.Degrees)).Any(divisor => !space.Contains(divisor));
        Interval IntervalOf(double[] x) => Interval.Around(usesPowers ? [.. x, .. x.Select(value => -value)] : x);
        IEnumerable<double[]> columns = Enumerable.Range(0, around.Dimension).Select(around.Column);
        return new KnownPolynomial(space, [.. terms], [.. columns.Select(IntervalOf)], usesPowers);
    }

    /// <summary>An operator applied to the polynomial, at each point.</summary>
    public double[] Evaluate(Operator op, Nodes points)
    {
        ImmutableArray<DerivativeTerm> terms = op.TermsAt(points);
        double At(double[] point, int node) =>
            terms.Sum(term => term.Coefficients[node] * Derivative(term.Derivative, point));
        return [.. points.ToRows().Select(At)];
    }

    /// <summary>The space.</summary>
    public override string ToString() => $"known polynomial of {Space}";

    /// <summary>The terms with one power less of one variable.</summary>
    private static IEnumerable<MultiIndex> Divisors(MultiIndex term) =>
        from axis in Enumerable.Range(0, term.Dimension)
        where term[axis] > 0
        select MultiIndex.Of([.. term.ToArray().Select((power, other) => other == axis ? power - 1 : power)]);

    /// <summary>A derivative of T₀ … Tₙ at t, by differentiating Tₖ₊₁ = 2 t Tₖ − Tₖ₋₁; or that of the powers.</summary>
    private double[] Factors(int degree, int order, double t)
    {
        double[] lower = order == 0 ? new double[degree + 1] : Factors(degree, order - 1, t);
        double[] values = new double[degree + 1];
        values[0] = order == 0 ? 1 : 0;
        for (int k = 0; k < degree; k++)
        {
            double product = (t * values[k]) + (order * lower[k]);
            values[k + 1] = k == 0 || _usesPowers ? product : (2 * product) - values[k - 1];
        }

        return values;
    }

    private double Derivative(MultiIndex orders, double[] point)
    {
        double[][] factors = new double[point.Length][];
        for (int axis = 0; axis < point.Length; axis++)
        {
            double t = (point[axis] - _box[axis].Center) / _box[axis].Radius;
            factors[axis] = Factors(Space.DegreeOf(axis), orders[axis], t);
        }

        double sum = 0;
        foreach (Term term in _terms)
        {
            double product = term.Coefficient;
            for (int axis = 0; axis < point.Length; axis++)
            {
                product *= factors[axis][term.Degrees[axis]];
            }

            sum += product;
        }

        // The chain rule, for the map of each axis to [−1, 1].
        for (int axis = 0; axis < point.Length; axis++)
        {
            sum *= Math.Pow(_box[axis].Radius, -orders[axis]);
        }

        return sum;
    }

    /// <summary>A multiple of a product of Chebyshev polynomials, one of each variable.</summary>
    private readonly record struct Term(MultiIndex Degrees, double Coefficient);

    private readonly record struct Interval(double Center, double Radius)
    {
        public static Interval Around(double[] numbers)
        {
            double low = numbers.Min();
            double high = numbers.Max();
            return new Interval((low / 2) + (high / 2), high > low ? (high / 2) - (low / 2) : 1);
        }
    }
}
