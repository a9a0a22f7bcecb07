using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Assessment;

/// <summary>
/// Tells the points at which the data determines the value about as well as at the nodes from the others.
/// </summary>
internal static class Extrapolation
{
    /// <summary>The fraction of the nodes' range by which a point may lie outside it.</summary>
    private const double Margin = 0.02;

    /// <summary>The standard error may be this many times that at the worst node.</summary>
    private const double DeviationAllowed = 2;

    /// <summary>How small, beside the members, a polynomial that vanishes at the nodes must be at the point.</summary>
    private const double Vanishing = 1e-6;

    public static bool[] IsSupported(Model model, Nodes points, Workers workers)
    {
        Family family = model.Family;
        var values = MemberValues.At(family, Operator.Value, points);
        bool[] isSilent = model.Covariance.IsSilent;
        bool[] isSeen = Array.ConvertAll(isSilent, silent => !silent);
        double largest = model.Support.LargestDeviation > 0 ? model.Support.LargestDeviation : 1;
        bool[] isSupported = new bool[points.Count];
        void JudgeTile(int index)
        {
            Tile tile = values.Layout[index];
            Block members = values[index];
            Block relations = family.RelationsAt(members, tile.Points(), tile.Jet).High;
            Block orthonormal = model.Covariance.TimesRoot(members.High);
            Block deviations = Stacks.SumOfSquares(orthonormal, new bool[orthonormal.Columns], largest);
            Block seen = Stacks.SumOfSquares(members.High, isSilent, family.Magnitude);
            Block silent = Stacks.SumOfSquares(members.High, isSeen, family.Magnitude);
            Block dropped = Stacks.SumOfSquares(relations, new bool[relations.Columns], family.Magnitude);
            for (int i = 0; i < tile.Count; i++)
            {
                isSupported[tile.First + i] =
                    IsInside(model.Support.Box, points, tile.First + i)
                    && deviations[i, 0] <= DeviationAllowed * DeviationAllowed
                    && silent[i, 0] + dropped[i, 0] <= Vanishing * Vanishing * seen[i, 0];
            }
        }

        double work = values.Work + (0.5 * points.Count * family.Size * family.Size);
        workers.For(values.Layout.TileCount, work, JudgeTile);
        return isSupported;
    }

    private static bool IsInside(Box box, Nodes points, int point)
    {
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            double x = points.Columns[axis][point];
            double margin = (Margin * box.High[axis]) - (Margin * box.Low[axis]);
            if (x < box.Low[axis] - margin || x > box.High[axis] + margin)
            {
                return false;
            }
        }

        return true;
    }
}
