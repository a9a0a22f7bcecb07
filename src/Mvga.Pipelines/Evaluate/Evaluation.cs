using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>The evaluate stage: replay the recurrence on one tile of points after another, and combine the members.</summary>
internal static class Evaluation
{
    /// <summary>The members at any points, laid out for one operator.</summary>
    public static MemberStacks At(Recipe recipe, Operator op, Nodes points)
    {
        Require.SameDimension(points.Dimension, recipe.Frame.Dimension);
        return new MemberStacks(
            RowLayout.Of([new RowBlock(op, points, op.Bind(points), null, IsExact: false)], recipe.Size),
            recipe
        );
    }

    public static double[] Apply(Model model, Operator op, Nodes points, Workers workers)
    {
        MemberStacks stacks = At(model.Recipe, op, points);
        double[] values = new double[points.Count];
        workers.For(stacks.Layout.TileCount, stacks.Work, index =>
        {
            Tile tile = stacks.Layout[index];
            Block result = tile.RowsOf(Recipe.Combine(stacks[index], model.Coefficients));
            RowScaling.Apply(
                Block.ColumnOf(values).RowRange(tile.First, tile.Count),
                result,
                model.Scale,
                [],
                Into.Replace
            );
        });
        return values;
    }

    public static DerivativeStack Derivatives(Model model, Nodes points, int order, Workers workers)
    {
        Require.SameDimension(points.Dimension, model.Basis.Space.Dimension);
        var jet = Jet.Covering(
            points.Dimension,
            DerivativeStack.DerivativesUpTo(points.Dimension, order, points.Count)
        );
        var stacks = new MemberStacks(
            new RowLayout(points.Count == 0 ? [] : [new NodeGroup(points, jet, [])], model.Recipe.Size),
            model.Recipe
        );
        double[][] layers = Array.ConvertAll(jet.Derivatives, _ => new double[points.Count]);
        workers.For(stacks.Layout.TileCount, stacks.Work, index =>
        {
            Tile tile = stacks.Layout[index];
            Block taylor = Recipe.Combine(stacks[index], model.Coefficients);
            for (int plane = 0; plane < layers.Length; plane++)
            {
                Unscale(
                    Block.ColumnOf(layers[plane]).RowRange(tile.First, tile.Count),
                    tile.Part(taylor, plane),
                    jet.Derivatives[plane],
                    model.Scale
                );
            }
        });
        return new DerivativeStack(points, jet.Derivatives, layers);
    }

    /// <summary>Every derivative of a jet at one point, with no allocation.</summary>
    public static void AtPoint(Model model, Jet jet, ReadOnlySpan<double> point, Span<double> derivatives)
    {
        Require.SameDimension(point.Length, model.Basis.Space.Dimension);
        Require.Finite(point, "coordinate");
        using Scratch.Scope scope = Scratch.Open();
        Block taylor = Recipe.Combine(model.Recipe.Replay(model.Recipe.At(point, jet)), model.Coefficients),
            result = Scratch.Take(1, 1);
        for (int plane = 0; plane < jet.Planes; plane++)
        {
            Unscale(result, taylor.RowRange(plane, 1), jet.Derivatives[plane], model.Scale);
            derivatives[plane] = result[0, 0];
        }
    }

    private static void Unscale(Block target, Block taylor, MultiIndex derivative, double scale) =>
        RowScaling.Apply(target, Dense.Scale(taylor, derivative.Factorial), scale, [], Into.Replace);
}
