using MathNet.Numerics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Outliers;

/// <summary>The least-squares fit without some rows, as the judge of those.</summary>
/// <remarks>
/// A row at an edge or a kink of a noise-free function can dominate the residuals too. But it continues the trend of
/// its neighbours, and the residuals around it are a smooth wave and not noise.
/// </remarks>
/// <param name="Data">All rows.</param>
/// <param name="Solution">Their fit.</param>
/// <param name="LeftOut">The rows that are judged.</param>
/// <param name="Residuals">Of the fit without them, for each condition; 0 for the rows left out.</param>
/// <param name="Norm">The norm of those residuals.</param>
internal sealed record OtherRows(
    RightHandSide Data,
    Solution Solution,
    Stray[] LeftOut,
    double[][] Residuals,
    double Norm
)
{
    /// <summary>The chance that normal noise alone would single out any rows as much.</summary>
    private const double FalseAlarm = 1e-4;

    /// <summary>
    /// A stray misses by this many times more than any neighbour, since noise may be larger in some places.
    /// </summary>
    private const double Isolation = 8;

    /// <summary>
    /// A spike is this many times the range of its neighbours' data, and this part of the range of all.
    /// </summary>
    private const double SpikeOverNeighbours = 10;
    private const double SpikeOverAll = 0.1;

    /// <summary>With fewer degrees of freedom for each coefficient, a wave of residuals looks like noise.</summary>
    private const int AmpleFreedom = 3;

    /// <summary>No edge or kink that ample rows resolve stands out by this many standard deviations.</summary>
    private const double BeyondAnyKink = 1000;

    /// <summary>Noise is correlated less than this between neighbours.</summary>
    private const double NoiseCorrelation = 0.4;

    /// <summary>A row that is no spike must cause this many times the squares of all others.</summary>
    private const double Overwhelming = 4;

    /// <summary>If the others predict a row less surely than this, they extrapolate, and may well be wrong.</summary>
    private const double Extrapolating = 3;

    private const int SampledPairs = 64;

    public double Scatter => Norm / Math.Sqrt(Freedom);

    private long Freedom => Solution.DegreesOfFreedom - LeftOut.Length;

    /// <summary>Takes the residuals of all rows. Their norm is never put below what rounding leaves.</summary>
    public static OtherRows Without(
        Stray[] strays,
        RightHandSide data,
        Solution solution,
        double[][] residuals,
        double rounding
    )
    {
        foreach (Stray stray in strays)
        {
            residuals[stray.Row.Condition][stray.Row.Node] = 0;
        }

        double norm = residuals.Select(rows => Block.ColumnOf(rows).Norm()).Aggregate(double.Hypot);
        return new OtherRows(data, solution, strays, residuals, Math.Max(norm, rounding));
    }

    /// <summary>Whether these rows show a row that was left out to be wrong.</summary>
    public bool Reject(Stray stray)
    {
        (int index, int node) = stray.Row;
        int rows = (int)Solution.DegreesOfFreedom + Solution.FreeCoefficients;
        double t = stray.Size / Scatter;
        int asLarge = LeftOut.Count(other => other.Size >= stray.Size);
        double choices = Math.Exp(SpecialFunctions.BinomialLn(rows, Math.Max(asLarge, LeftOut.Length)));
        if (!(choices * StudentT.Tail(t, Freedom) <= FalseAlarm))
        {
            return false;
        }

        // Two on each side along a line, and enough to surround a node of a grid.
        int surrounding = (6 * Solution.Model.Family.Dimension) - 2;
        int[] neighbours = Nearest(index, node, surrounding);
        if (neighbours.Any(other => Isolation * Math.Abs(Residuals[index][other]) > stray.Size))
        {
            return false;
        }

        if (IsSpike(stray, neighbours))
        {
            return true;
        }

        bool isWellPlaced = Freedom >= AmpleFreedom * Solution.FreeCoefficients && stray.Deviation <= Extrapolating;
        bool overwhelms = stray.Size * stray.Size >= Overwhelming * Norm * Norm;
        return isWellPlaced && overwhelms && (t >= BeyondAnyKink || NeighbourCorrelation(index) < NoiseCorrelation);
    }

    private bool IsSpike(Stray stray, int[] neighbours)
    {
        Condition condition = Data.Conditions[stray.Row.Condition];
        double RangeOf(IEnumerable<int> nodes)
        {
            double[] values = [.. nodes.Select(node => condition.DataArray[node])];
            return values.Length > 0 ? values.Max() - values.Min() : 0;
        }

        double size = Data.Scale * stray.Size / condition.Rows.Weight(stray.Row.Node);
        int[] leftOut = LeftOutOf(stray.Row.Condition);
        IEnumerable<int> all = Enumerable.Range(0, condition.Nodes.Count).Where(node => !leftOut.Contains(node));
        return neighbours.Length > 1
            && size > SpikeOverNeighbours * RangeOf(neighbours)
            && size > SpikeOverAll * RangeOf(all);
    }

    /// <summary>
    /// The correlation between the residuals of a sample of nodes and those of their nearest neighbours.
    /// </summary>
    private double NeighbourCorrelation(int index)
    {
        double[] residuals = Residuals[index];
        double shared = 0;
        double squares = 0;
        foreach (int node in StratifiedSample.Of(residuals.Length, SampledPairs).Except(LeftOutOf(index)))
        {
            foreach (int other in Nearest(index, node, 1))
            {
                shared += 2 * residuals[node] * residuals[other];
                squares += (residuals[node] * residuals[node]) + (residuals[other] * residuals[other]);
            }
        }

        return squares > 0 ? shared / squares : 0;
    }

    private int[] LeftOutOf(int condition) =>
        [.. LeftOut.Where(stray => stray.Row.Condition == condition).Select(stray => stray.Row.Node)];

    /// <summary>
    /// The nearest other nodes of a condition that are not left out, with each axis in its own range.
    /// </summary>
    private int[] Nearest(int condition, int node, int count)
    {
        Box box = Solution.Model.Support.Box;
        double[][] columns = Data.Conditions[condition].Nodes.Columns;
        double[] nearness = new double[columns[0].Length];
        for (int axis = 0; axis < columns.Length; axis++)
        {
            double length = box.Length(axis);
            for (int other = 0; other < nearness.Length; other++)
            {
                double offset = (columns[axis][other] - columns[axis][node]) / length;
                nearness[other] -= offset * offset;
            }
        }

        int[] excluded = [node, .. LeftOutOf(condition)];
        IEnumerable<int> nearest = Leverages.Greatest(nearness, count + excluded.Length).Except(excluded);
        return [.. nearest.OrderByDescending(other => nearness[other]).Take(count)];
    }
}
