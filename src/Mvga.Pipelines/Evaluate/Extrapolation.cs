using Mvga.Numerics;

namespace Mvga;

/// <summary>Tells the points at which the data determines the value about as well as at the nodes from those at which it does not.</summary>
internal static class Extrapolation
{
    /// <summary>The fraction of the nodes' range by which a point may lie outside it.</summary>
    private const double Margin = 0.02;

    /// <summary>A standard error up to twice that at the worst node.</summary>
    private const double ReachAllowed = 4;

    /// <summary>How small, beside the members, a polynomial that vanishes at the nodes must be at the point.</summary>
    private const double Vanishing = 1e-6;

    public static bool[] IsSupported(Basis basis, Nodes points, Workers workers)
    {
        Recipe recipe = basis.Recipe;
        MemberStacks stacks = Evaluation.At(recipe, Operator.Value, points);
        bool[] isVisible = Array.ConvertAll(basis.IsSilent, silent => !silent),
            supported = new bool[points.Count];
        workers.For(stacks.Layout.TileCount, stacks.Work, index =>
        {
            Tile tile = stacks.Layout[index];
            Block members = stacks[index],
                relations = recipe.ReplayRelations(recipe.At(tile), members).High;
            Block reach = Support.Reach(members.High, basis.IsSilent, recipe.Start),
                silent = Support.Reach(members.High, isVisible, recipe.Start);
            Block off = relations.Scale(1 / recipe.Start).RowSquares();
            for (int i = 0; i < tile.Count; i++)
            {
                supported[tile.First + i] =
                    IsInside(basis.Support.Box, points, tile.First + i)
                    && reach[i, 0] <= ReachAllowed * basis.Support.LargestReach
                    && silent[i, 0] + off[i, 0] <= Vanishing * Vanishing * reach[i, 0];
            }
        });
        return supported;
    }

    private static bool IsInside(Box box, Nodes points, int point)
    {
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            double x = points.Columns[axis][point],
                margin = (Margin * box.High[axis]) - (Margin * box.Low[axis]);
            if (x < box.Low[axis] - margin || x > box.High[axis] + margin)
            {
                return false;
            }
        }

        return true;
    }
}
