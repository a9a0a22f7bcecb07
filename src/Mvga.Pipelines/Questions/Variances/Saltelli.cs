using Mvga.Bases;

namespace Mvga.Questions.Variances;

/// <summary>
/// Sobol's indices by sampling. Two samples A and B of the inputs exchange one column at a time, and the covariance of
/// the values at two such hybrids is the variance that the inputs which they share cause among themselves.
/// </summary>
internal static class Saltelli
{
    /// <summary>Quasi-random points with independent coordinates. Each seed gives others.</summary>
    public static double[][] Draw(Marginal[] inputs, int count, int seed)
    {
        var sequence = new Halton(inputs.Length, seed);
        double[][] cube = [.. Enumerable.Range(0, count).Select(index => sequence[index])];
        return [.. inputs.Select((input, axis) => input.Quantiles(cube.Select(point => (1 + point[axis]) / 2)))];
    }

    public static VarianceParts Of(Func<Nodes, double[]> function, Marginal[] inputs, int count)
    {
        int dimension = inputs.Length;
        double[][] both = Draw([.. inputs.SelectMany(input => new[] { input, input })], count, seed: count);
        double[][] a = [.. both.Where((_, column) => column % 2 == 0)];
        double[][] b = [.. both.Where((_, column) => column % 2 == 1)];
        double[] atA = function(new Nodes(a));
        double[] atB = function(new Nodes(b));
        double mean = atA.Concat(atB).Average();
        double deviation =
            atA.Concat(atB).Aggregate(0.0, (norm, value) => double.Hypot(norm, value - mean)) / Math.Sqrt(2 * count);
        var parts = new VarianceParts(mean, deviation, dimension);
        if (parts.IsConstant)
        {
            return parts;
        }

        double[] Change(double[][] from, double[] before, double[][] to, int axis)
        {
            double[] after = function(new Nodes([.. from[..axis], to[axis], .. from[(axis + 1)..]]));
            return [.. after.Zip(before, (one, other) => (one - other) / deviation)];
        }

        double[][] ofA = [.. inputs.Select((_, axis) => Change(a, atA, b, axis))];
        double[][] ofB = [.. inputs.Select((_, axis) => Change(b, atB, a, axis))];
        double Mean(double[] left, double[] right) => Vectors.Dot(left, right) / count;
        for (int axis = 0; axis < dimension; axis++)
        {
            // The two changes of one input have no other input in common, and those of two inputs only that pair.
            parts.Total[axis] = Math.Min((Mean(ofA[axis], ofA[axis]) + Mean(ofB[axis], ofB[axis])) / 4, 1);
            parts.FirstOrder[axis] = Math.Clamp(-Mean(ofA[axis], ofB[axis]) / 2, 0, parts.Total[axis]);
            for (int other = 0; other < axis; other++)
            {
                parts.Pairwise[other, axis] = Math.Max(
                    (Mean(ofA[axis], ofB[other]) + Mean(ofA[other], ofB[axis])) / 2,
                    0
                );
            }
        }

        return parts;
    }
}
