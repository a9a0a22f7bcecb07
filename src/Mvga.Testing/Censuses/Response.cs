namespace Mvga.Testing.Censuses;

/// <summary>The true function of a scenario on the cube [−1, 1]ᵈ: one ridge, or the sum of two.</summary>
internal sealed record Response(Ridge[] Ridges)
{
    /// <summary>The function may pass the range of its values at the nodes by this part of that range.</summary>
    private const double Unseen = 0.03;

    /// <summary>It may differ from its value at the nearest node by this part.</summary>
    private const double Unresolved = 0.6;

    public static Response Draw(Random random, int dimension)
    {
        Ridge main = Ridge.Draw(random, dimension, height: 1);
        Ridge minor = Ridge.Draw(random, dimension, random.Uniform(-0.5, 0.5));
        return new Response(random.Chance(0.5) ? [main] : [main, minor]);
    }

    /// <summary>
    /// A response that the nodes resolve. No method could know of a peak or a dip that lies wholly in a gap.
    /// </summary>
    public static Response ResolvedBy(Random random, double[][] nodes, double[][] between)
    {
        int[] nearest = Array.ConvertAll(between, point => NearestTo(point, nodes));
        while (true)
        {
            Response response = Draw(random, nodes[0].Length);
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

    public double ValueAt(double[] point) => Ridges.Sum(ridge => ridge.ValueAt(point));

    public double PartialAt(double[] point, int axis) => Ridges.Sum(ridge => ridge.PartialAt(point, axis));

    public override string ToString() => string.Join(" and ", Ridges.Select(ridge => ridge.Shape.Name));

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
