namespace Mvga.Testing.Censuses;

/// <summary>The true function of a scenario on the cube [−1, 1]ᵈ: a sum of products of ridges.</summary>
/// <param name="Terms">The factors of each product.</param>
/// <param name="Unseen">The share of the range of its values at the nodes by which it may leave that range.</param>
internal sealed record Response(Ridge[][] Terms, double Unseen)
{
    /// <summary>It may differ from its value at the nearest node by this share of the range.</summary>
    private const double Unresolved = 0.6;

    /// <summary>One ridge, or the sum of two.</summary>
    public static Response Draw(Random random, int dimension)
    {
        Ridge[] main = [Ridge.Draw(random, dimension, height: 1)];
        Ridge[] minor = [Ridge.Draw(random, dimension, random.Uniform(-0.5, 0.5))];
        return new Response(random.Chance(0.5) ? [main] : [main, minor], Unseen: 0);
    }

    /// <summary>
    /// A response that the nodes resolve. No method could know of a peak or a dip that lies wholly in a gap.
    /// </summary>
    public static Response ResolvedBy(Random random, double[][] nodes, double[][] between)
    {
        int[] nearest = Array.ConvertAll(between, point => NearestTo(point, nodes));
        double unseen = random.OneOf(0.03, 0.5);
        while (true)
        {
            Response response = DrawAny(random, nodes[0].Length) with { Unseen = unseen };
            Func<double[], int, bool> isResolved = response.TestOfResolution(nodes);
            if (between.Zip(nearest, isResolved).All(resolved => resolved))
            {
                return response;
            }
        }
    }

    /// <summary>The same test for any other point.</summary>
    public Func<double[], bool> WhereResolvedBy(double[][] nodes)
    {
        Func<double[], int, bool> isResolved = TestOfResolution(nodes);
        return point => isResolved(point, NearestTo(point, nodes));
    }

    public double ValueAt(double[] point) => Terms.Sum(factors => Product(factors, ridge => ridge.ValueAt(point)));

    /// <summary>By the product rule.</summary>
    public double PartialAt(double[] point, int axis) =>
        Terms.Sum(factors =>
            factors.Sum(varied =>
                Product(factors, ridge => ridge == varied ? ridge.PartialAt(point, axis) : ridge.ValueAt(point))
            )
        );

    public override string ToString() =>
        string.Join(
            " and ",
            Terms.Select(factors => string.Join(" times ", factors.Select(ridge => ridge.Shape.Name)))
        );

    /// <summary>Ridges, the product of two, or a round bump on a low ridge.</summary>
    private static Response DrawAny(Random random, int dimension)
    {
        Ridge[] product = [Ridge.Draw(random, dimension, height: 1), Ridge.Draw(random, dimension, height: 1)];
        Ridge[][] bump = [Ridge.Bump(random, dimension), [Ridge.Draw(random, dimension, random.Uniform(-0.1, 0.1))]];
        return random.ByShare(
            (Draw(random, dimension), 70),
            (new Response([product], 0), 15),
            (new Response(bump, 0), 15)
        );
    }

    private static double Product(Ridge[] factors, Func<Ridge, double> valueOf) =>
        factors.Aggregate(1.0, (product, ridge) => product * valueOf(ridge));

    /// <summary>Gives whether the nodes resolve the response at a point, given also the node nearest to it.</summary>
    private Func<double[], int, bool> TestOfResolution(double[][] nodes)
    {
        const double LeastRange = 1e-3;
        double[] atNodes = Array.ConvertAll(nodes, ValueAt);
        double low = atNodes.Min();
        double high = atNodes.Max();
        double range = high - low;
        return (point, nearest) =>
        {
            double value = ValueAt(point);
            return range > LeastRange
                && Math.Max(low - value, value - high) <= Unseen * range
                && Math.Abs(value - atNodes[nearest]) <= Unresolved * range;
        };
    }

    private static int NearestTo(double[] point, double[][] nodes)
    {
        int nearest = 0;
        double least = double.PositiveInfinity;
        for (int node = 0; node < nodes.Length; node++)
        {
            double squares = 0;
            for (int axis = 0; axis < point.Length; axis++)
            {
                double offset = point[axis] - nodes[node][axis];
                squares += offset * offset;
            }

            if (squares < least)
            {
                least = squares;
                nearest = node;
            }
        }

        return nearest;
    }
}
