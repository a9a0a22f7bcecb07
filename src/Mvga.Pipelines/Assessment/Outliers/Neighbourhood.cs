using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Assessment.Swings;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Assessment.Outliers;

/// <summary>A stray's datum beside those at the nearest nodes, which tells of the function without any fit.</summary>
internal sealed class Neighbourhood
{
    /// <summary>
    /// A spike is this many times the range of its neighbours' data, and this many times that of all.
    /// </summary>
    private const double SpikeOverNeighbours = 10;
    private const double SpikeOverAll = 1.5;

    /// <summary>A miss below this part of the range of the data does the fit little harm.</summary>
    private const double Harmless = 0.25;

    /// <summary>If a neighbour's datum is within this part of the miss, it is the fit that is wrong there.</summary>
    private const double Shared = 0.5;

    /// <summary>
    /// A node that the others predict this unsurely lies so far off that its coordinates are in doubt.
    /// </summary>
    private const double Remote = 100;

    /// <summary>At a steep edge, the step from the neighbours exceeds the fit's miss by at least this factor.</summary>
    private const double SteepStep = 1.05;

    /// <param name="data">All rows.</param>
    /// <param name="stray">The row in question.</param>
    /// <param name="setAside">Nodes of its condition that are no witnesses.</param>
    /// <param name="box">The range of the nodes.</param>
    public Neighbourhood(RightHandSide data, Stray stray, int[] setAside, Box box)
    {
        (int index, int node) = stray.Row;
        Condition condition = data.Conditions[index];
        double[] values = condition.DataArray;
        double[] near = Array.ConvertAll(Around(condition.Nodes, node, setAside, box), other => values[other]);
        if (near.Length < 2)
        {
            return;
        }

        double[] all = [.. values.Where((_, other) => !setAside.Contains(other))];
        double unit = data.Scale / condition.Rows.Weight(node);
        double size = unit * stray.Size;
        double miss = unit * Math.Abs(stray.Residual);
        double nearRange = near.Max() - near.Min();
        double wholeRange = RangeOf(all, condition.Rows, data, box);
        double[] steps = Array.ConvertAll(near, value => Math.Abs(value - values[node]));
        double leastStep = steps.Min();

        IsApart = leastStep > Shared * miss && miss > Harmless * wholeRange;
        bool isHigh = size > SpikeOverNeighbours * nearRange && size > SpikeOverAll * wholeRange;
        bool isMisplaced = stray.Deviation > Remote && leastStep <= wholeRange && size > wholeRange;
        IsSpike = (IsApart && isHigh) || isMisplaced;

        // Toward an edge or a peak the data runs one way, so the datum most like the stray's lies right beside it.
        bool isApproached = Array.IndexOf(steps, leastStep) < 2 * box.Dimension;
        BreaksTrend = !isApproached && size > nearRange;
        SteepensTrend = isApproached && leastStep > SteepStep * miss;
    }

    /// <summary>Whether the miss matters beside the range of the data, and no neighbour shares it.</summary>
    public bool IsApart { get; }

    /// <summary>Whether the row stands so far out that no function which the nodes resolve could do so.</summary>
    public bool IsSpike { get; }

    /// <summary>Whether it misses by more than its neighbours vary, and they do not lead up to it.</summary>
    public bool BreaksTrend { get; }

    /// <summary>Whether its neighbours lead up to it, and it only goes further than the fit can follow.</summary>
    public bool SteepensTrend { get; }

    /// <summary>The neighbours of a node: two on each side along a line, and enough to surround it in a grid.</summary>
    public static int[] Around(Nodes nodes, int node, int[] excluded, Box box) =>
        Nearest(nodes, node, excluded, box, count: (6 * nodes.Dimension) - 2);

    /// <summary>Other nodes, from the nearest on, with each axis measured in its own range.</summary>
    public static int[] Nearest(Nodes nodes, int node, int[] excluded, Box box, int count)
    {
        double[] nearness = new double[nodes.Count];
        for (int axis = 0; axis < nodes.Dimension; axis++)
        {
            double[] coordinates = nodes.Columns[axis];
            double length = box.Length(axis);
            for (int other = 0; other < nearness.Length; other++)
            {
                double offset = (coordinates[other] - coordinates[node]) / length;
                nearness[other] -= offset * offset;
            }
        }

        int[] nearest = Leverages.Greatest(nearness, count + excluded.Length + 1);
        return [.. nearest.Except([node, .. excluded]).OrderByDescending(other => nearness[other]).Take(count)];
    }

    /// <summary>The range over which the data of a condition can be expected to vary.</summary>
    /// <remarks>
    /// A derivative can change its sign at a kink between any two nodes, and must somewhere be large enough to make the
    /// values vary as they do. Its other data need show neither.
    /// </remarks>
    private static double RangeOf(double[] others, RowBlock rows, RightHandSide data, Box box)
    {
        if (rows.Terms is not [{ Derivative.Order: > 0, PerNode: null } term])
        {
            return others.Max() - others.Min();
        }

        double valueSpread = DataRange.OfValues(Problem.Of([.. data.Conditions])).Spread;
        double implied = Math.Abs(term.Constant) * valueSpread / box.UnitOf(term.Derivative);
        return 2 * Math.Max(others.Max(Math.Abs), implied);
    }
}
