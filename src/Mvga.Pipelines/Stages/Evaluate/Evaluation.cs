using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Stages.Evaluate;

/// <summary>The evaluate stage: compute the members on one tile of points after another, and combine them.</summary>
internal static class Evaluation
{
    /// <summary>An operator applied to the model, at each point.</summary>
    public static double[] Apply(Model model, Operator op, Nodes points, Workers workers)
    {
        var members = MemberValues.At(model.Family, op, points);
        double[] results = new double[points.Count];
        void EvaluateTile(int index)
        {
            Tile tile = members.Layout[index];
            Block unscaled = tile.RowsOf(model.Family.CombinationAt(tile.Points(), tile.Jet, model.Coefficients));
            Block target = Block.ColumnOf(results).RowRange(tile.First, tile.Count);
            RowScaling.Apply(target, unscaled, model.Scale, [], Into.Replace);
        }

        workers.For(members.Layout.TileCount, members.Work, EvaluateTile);
        return results;
    }

    /// <summary>For each derivative of a jet, its value at each point.</summary>
    public static double[][] Derivatives(Model model, Nodes points, Jet jet, Workers workers)
    {
        Require.Memory((double)jet.Planes * points.Count, "The derivative stack", "Use fewer nodes or a lower order.");
        NodeGroup[] groups = points.Count == 0 ? [] : [new NodeGroup(points, jet, [])];
        var members = new MemberValues(new RowLayout(groups, model.Family.Size), model.Family);
        double[][] layers = Array.ConvertAll(jet.Derivatives, _ => new double[points.Count]);
        void EvaluateTile(int index)
        {
            Tile tile = members.Layout[index];
            Block taylor = model.Family.CombinationAt(tile.Points(), tile.Jet, model.Coefficients);
            for (int plane = 0; plane < layers.Length; plane++)
            {
                Block target = Block.ColumnOf(layers[plane]).RowRange(tile.First, tile.Count);
                WriteDerivative(target, tile.Part(taylor, plane), jet.Derivatives[plane], model.Scale);
            }
        }

        workers.For(members.Layout.TileCount, members.Work, EvaluateTile);
        return layers;
    }

    /// <summary>Every derivative of a jet at one point, with no allocation.</summary>
    public static void AtPoint(Model model, Jet jet, ReadOnlySpan<double> point, Span<double> derivatives)
    {
        Require.SameDimension(point.Length, model.Family.Dimension);
        Require.Finite(point, "coordinate");
        using Scratch.Scope scope = Scratch.Open();
        Block coordinates = Scratch.Take(point.Length, 1);
        point.CopyTo(coordinates.Column(0));
        Block taylor = model.Family.CombinationAt(coordinates.AsRow(), jet, model.Coefficients);
        Block result = Scratch.Take(1, 1);
        for (int plane = 0; plane < jet.Planes; plane++)
        {
            WriteDerivative(result, taylor.RowRange(plane, 1), jet.Derivatives[plane], model.Scale);
            derivatives[plane] = result[0, 0];
        }
    }

    /// <summary>Turns Taylor coefficients in units of the scale into derivatives.</summary>
    private static void WriteDerivative(Block target, Block taylor, MultiIndex derivative, double scale) =>
        RowScaling.Apply(target, taylor.Scale(derivative.Factorial), scale, [], Into.Replace);
}
