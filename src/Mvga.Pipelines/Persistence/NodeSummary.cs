using System.Runtime.CompilerServices;
using Mvga.Bases;

namespace Mvga.Persistence;

/// <summary>
/// How a fit's nodes were spread, in the model's coordinates. The order of the nodes does not matter.
/// </summary>
/// <param name="Count">The number of nodes.</param>
/// <param name="Inputs">The spread along each axis.</param>
/// <param name="Correlations">For each axis, its correlation with each one before it; 0 if either is constant.</param>
internal sealed record NodeSummary(long Count, Marginal[] Inputs, double[][] Correlations)
{
    /// <summary>
    /// Pooling the nodes in so many bins takes less than a thousandth from the variance of normal data.
    /// </summary>
    private const int Bins = 128;

    /// <summary>Many outputs and many candidates share their nodes, and so one summary.</summary>
    private static readonly ConditionalWeakTable<double[][], NodeSummary> Known = [];

    /// <summary>That of the rows that are neither exact nor bounds, or null if there are none.</summary>
    public static NodeSummary? Of(Problem problem)
    {
        Nodes? all = null;
        foreach (Condition rows in problem.Conditions)
        {
            if (!rows.IsBound && !rows.IsExact && rows.Nodes.Count > 0 && rows.Nodes != all)
            {
                all = all?.Concat(rows.Nodes) ?? rows.Nodes;
            }
        }

        return all is { } nodes ? Known.GetValue(nodes.Columns, Of) : null;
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

    private static NodeSummary Of(double[][] columns)
    {
        Marginal[] inputs = Array.ConvertAll(columns, column => Marginal.Binned(column, Bins));
        double[] norms = new double[columns.Length];
        double[][] correlations = new double[columns.Length][];
        for (int axis = 0; axis < columns.Length; axis++)
        {
            norms[axis] = Math.Sqrt(Product(columns[axis], inputs[axis], columns[axis], inputs[axis]));
            correlations[axis] = new double[axis];
            for (int other = 0; other < axis; other++)
            {
                double cosine =
                    Product(columns[axis], inputs[axis], columns[other], inputs[other]) / norms[axis] / norms[other];
                correlations[axis][other] = double.IsFinite(cosine) ? cosine : 0;
            }
        }

        return new NodeSummary(columns[0].Length, inputs, correlations);
    }

    /// <summary>The dot product of two columns, each less its mean and over its range.</summary>
    private static double Product(double[] x, Marginal ofX, double[] y, Marginal ofY)
    {
        (double meanX, double unitX) = (ofX.Mean, 1 / (ofX.Points[^1] - ofX.Points[0]));
        (double meanY, double unitY) = (ofY.Mean, 1 / (ofY.Points[^1] - ofY.Points[0]));
        double sum = 0;
        for (int node = 0; node < x.Length; node++)
        {
            sum += (x[node] - meanX) * unitX * ((y[node] - meanY) * unitY);
        }

        return sum;
    }
}
