using Mvga.Bases;

namespace Mvga.Persistence;

/// <summary>How a fit's nodes were spread, in the model's coordinates. The order of the nodes does not matter.</summary>
/// <param name="Count">The number of nodes.</param>
/// <param name="Inputs">The spread along each axis.</param>
/// <param name="Correlations">For each axis, its correlation with each one before it; 0 if either is constant.</param>
internal sealed record NodeSummary(long Count, Marginal[] Inputs, double[][] Correlations)
{
    /// <summary>Pooling the nodes in so many bins takes less than a thousandth from the variance of normal data.</summary>
    private const int Bins = 128;

    /// <param name="columns">The coordinates along each axis, of at least one node.</param>
    public static NodeSummary Of(double[][] columns)
    {
        Marginal[] inputs = Array.ConvertAll(columns, column => Marginal.Binned(column, Bins));
        double[] means = Array.ConvertAll(inputs, input => Vectors.Dot(input.Points, input.Shares));
        double[] units = Array.ConvertAll(inputs, input => 1 / (input.Points[^1] - input.Points[0]));
        double Product(int one, int other)
        {
            double sum = 0;
            for (int node = 0; node < columns[0].Length; node++)
            {
                sum +=
                    (columns[one][node] - means[one])
                    * units[one]
                    * ((columns[other][node] - means[other]) * units[other]);
            }

            return sum;
        }

        double[] norms = [.. columns.Select((_, axis) => Math.Sqrt(Product(axis, axis)))];
        double Correlation(int one, int other)
        {
            double correlation = Product(one, other) / norms[one] / norms[other];
            return double.IsFinite(correlation) ? correlation : 0;
        }

        double[] Row(double[] _, int axis) => [.. Enumerable.Range(0, axis).Select(other => Correlation(axis, other))];
        return new NodeSummary(columns[0].Length, inputs, [.. columns.Select(Row)]);
    }

    public static void Write(FieldWriter writer, NodeSummary? summary)
    {
        writer.Write(summary?.Count ?? 0);
        foreach ((Marginal input, double[] row) in summary?.Inputs.Zip(summary.Correlations) ?? [])
        {
            writer.Write(input.Points.Length);
            writer.Numbers([.. input.Points, .. input.Shares, .. row]);
        }
    }

    public static NodeSummary? Read(FieldReader reader, int dimension)
    {
        long count = reader.ReadInt64();
        if (count == 0)
        {
            return null;
        }

        var summary = new NodeSummary(count, new Marginal[dimension], new double[dimension][]);
        for (int axis = 0; axis < dimension; axis++)
        {
            int bins = reader.Integer(1, Bins, "number of bins");
            summary.Inputs[axis] = new Marginal(reader.Numbers(bins), reader.Numbers(bins));
            summary.Correlations[axis] = reader.Numbers(axis);
            Require.That(summary.Inputs[axis].Shares.Min() > 0, $"A bin of axis {axis} is empty.");
        }

        return summary;
    }
}
