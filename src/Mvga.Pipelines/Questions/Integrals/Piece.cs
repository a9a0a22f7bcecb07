using Mvga.Expansions;

namespace Mvga.Questions.Integrals;

/// <summary>A part of a domain or of its boundary, as a smooth image of a cell of parameters.</summary>
/// <param name="Cell">The parameters.</param>
/// <param name="Orders">For each parameter, the Gauss points that should integrate the integrand to rounding.</param>
/// <param name="At">
/// The point at some parameters, with its normal if it has one, and the density of the measure.
/// </param>
internal sealed record Piece(Cell Cell, int[] Orders, Func<double[], SurfacePoint> At)
{
    public Piece(int[] orders, Func<double[], SurfacePoint> at)
        : this(Cell.Cube(orders.Length), orders, at) { }

    /// <summary>For a flat piece, the terms in its parameters that a polynomial of the fit's space can have.</summary>
    public LowerSet? Terms { get; init; }

    /// <summary>How often the piece that this is a part of was halved.</summary>
    public int Depth { get; private init; }

    public double Volume =>
        Enumerable.Range(0, Cell.Dimension).Aggregate(1.0, (volume, axis) => volume * 2 * Cell.HalfWidth(axis));

    /// <summary>The Gauss points for a polynomial.</summary>
    public static int OrderFor(int degree) => (degree / 2) + 1;

    /// <summary>The Gauss points for a trigonometric polynomial over an angle, to rounding.</summary>
    public static int OrderFor(int degree, double angle)
    {
        // The Legendre coefficients of exp(iκu) are Bessel functions, which fall below 1e-16 near κ + 11 ∛κ.
        double frequency = degree * Math.Abs(angle) / 2;
        return (int)Math.Ceiling((frequency + (11 * Math.Cbrt(frequency))) / 2) + 2;
    }

    /// <summary>The tensor Gauss rule of some orders. The measure of each point is its weight.</summary>
    public IEnumerable<SurfacePoint> Rule(int[] orders)
    {
        GaussRule[] rules = Array.ConvertAll(orders, GaussRule.Of);
        int count = orders.Aggregate(1, (product, order) => product * order);
        for (int index = 0; index < count; index++)
        {
            double[] parameters = new double[orders.Length];
            double weight = 1;
            int rest = index;
            for (int axis = orders.Length - 1; axis >= 0; axis--)
            {
                (rest, int place) = Math.DivRem(rest, orders[axis]);
                parameters[axis] = Cell.At(axis, rules[axis].Points[place]);
                weight *= rules[axis].Weights[place] * Cell.HalfWidth(axis);
            }

            SurfacePoint point = At(parameters);
            yield return point with
            {
                Measure = weight * point.Measure,
            };
        }
    }

    /// <summary>A quasi-random rule, of which each seed gives an independent copy.</summary>
    public IEnumerable<SurfacePoint> Scattered(int count, int seed)
    {
        var sequence = new Halton(Cell.Dimension, seed);
        double weight = Volume / count;
        for (int i = 0; i < count; i++)
        {
            // Folding the cube in two makes the integrand periodic, which a shifted sequence needs to do well.
            SurfacePoint point = At(Cell.At(Array.ConvertAll(sequence[i], u => 1 - (2 * Math.Abs(u)))));
            yield return point with
            {
                Measure = weight * point.Measure,
            };
        }
    }

    public Piece[] Halves(int axis) =>
        Array.ConvertAll(Cell.Halves(axis), half => this with { Cell = half, Depth = Depth + 1 });
}
