using MathNet.Numerics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Outliers;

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
    private const double FalseAlarm = 1e-5;

    /// <summary>
    /// A stray misses by this many times more than any neighbour, since noise may be larger in some places.
    /// </summary>
    private const double Isolation = 8;

    /// <summary>Rows whose misses are within this ratio may be copies of one error.</summary>
    private const double AboutAsLarge = 0.8;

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

    /// <summary>More than a few strays must be at no more than one in this many of the distinct nodes.</summary>
    private const int NodesPerStray = 5;
    private const int FewStrays = 2;

    private const int SampledPairs = 64;

    public double Scatter => Norm / Math.Sqrt(Freedom);

    private Box Box => Solution.Model.Support.Box;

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

    /// <summary>Those of the rows left out that the others show to be wrong, in the order of the problem.</summary>
    public Stray[] Rejected()
    {
        // From the least up, so that each step of a steep rise is measured against the step before it.
        List<Stray> rejected = [];
        foreach (Stray stray in LeftOut.OrderBy(stray => Math.Abs(stray.Residual)))
        {
            bool IsSetAside(Stray other) =>
                rejected.Contains(other) || Math.Abs(other.Residual) > AboutAsLarge * Math.Abs(stray.Residual);

            int index = stray.Row.Condition;
            int[] setAside = NodesOf(LeftOut.Where(IsSetAside), index);
            var around = new Neighbourhood(Data, stray, setAside, Box);

            // If an innocent row was left out too, the scatter of the others flatters the fit.
            bool isScatterTrue = LeftOut.All(IsSetAside);
            if (IsIsolated(stray) && (around.IsSpike || (isScatterTrue && IsUnexplained(stray, around))))
            {
                rejected.Add(stray);
            }
        }

        if (rejected.GroupBy(stray => stray.Row.Condition).Any(AreTooMany))
        {
            return [];
        }

        return [.. rejected.OrderBy(stray => (stray.Row.Condition, stray.Row.Node))];
    }

    /// <summary>Whether strays hold so many of their condition's nodes that they are part of the function.</summary>
    private bool AreTooMany(IGrouping<int, Stray> strays)
    {
        Nodes nodes = Data.Conditions[strays.Key].Nodes;
        int CountPlaces(IEnumerable<int> rows, int most) =>
            rows.DistinctBy(row => nodes.Subset([row])).Take(most).Count();

        int taken = CountPlaces(strays.Select(stray => stray.Row.Node), int.MaxValue);
        int needed = NodesPerStray * taken;
        return strays.Count() > FewStrays && CountPlaces(Enumerable.Range(0, nodes.Count), needed) < needed;
    }

    private static int[] NodesOf(IEnumerable<Stray> strays, int condition) =>
        [.. strays.Where(stray => stray.Row.Condition == condition).Select(stray => stray.Row.Node)];

    /// <summary>
    /// Whether a row misses by far more than noise would, be that the noise of all rows or of its neighbours.
    /// </summary>
    private bool IsIsolated(Stray stray)
    {
        int rows = (int)Solution.DegreesOfFreedom + Solution.FreeCoefficients;
        double choices = Math.Exp(SpecialFunctions.BinomialLn(rows, LeftOut.Length));
        if (!(choices * StudentT.Tail(stray.Size / Scatter, Freedom) <= FalseAlarm))
        {
            return false;
        }

        (int index, int node) = stray.Row;
        int[] neighbours = Neighbourhood.Around(Data.Conditions[index].Nodes, node, NodesOf(LeftOut, index), Box);

        // A lighter neighbour counts as if it had the stray's weight, since a misfit is the same for both.
        RowBlock weighted = Data.Conditions[index].Rows;
        double MissOf(int other) =>
            Math.Abs(Residuals[index][other]) * Math.Max(1, weighted.Weight(node) / weighted.Weight(other));

        return neighbours.All(other => Isolation * MissOf(other) <= stray.Size);
    }

    /// <summary>Whether no edge or kink of a function explains an isolated row that is no spike.</summary>
    private bool IsUnexplained(Stray stray, Neighbourhood around)
    {
        bool isWellPlaced = Freedom >= AmpleFreedom * Solution.FreeCoefficients && stray.Deviation <= Extrapolating;
        bool overwhelms = stray.Size * stray.Size >= Overwhelming * Norm * Norm;
        if (!around.IsApart || !isWellPlaced || !overwhelms)
        {
            return false;
        }

        if (around.BreaksTrend)
        {
            return true;
        }

        bool standsOut = stray.Size >= BeyondAnyKink * Scatter;
        return standsOut || (!around.SteepensTrend && NeighbourCorrelation(stray.Row.Condition) < NoiseCorrelation);
    }

    /// <summary>
    /// The correlation between the residuals of a sample of nodes and those of their nearest neighbours.
    /// </summary>
    private double NeighbourCorrelation(int index)
    {
        double[] residuals = Residuals[index];
        Nodes nodes = Data.Conditions[index].Nodes;
        int[] leftOut = NodesOf(LeftOut, index);
        double shared = 0;
        double squares = 0;
        foreach (int node in StratifiedSample.Of(residuals.Length, SampledPairs).Except(leftOut))
        {
            foreach (int other in Neighbourhood.Nearest(nodes, node, leftOut, Box, count: 1))
            {
                shared += 2 * residuals[node] * residuals[other];
                squares += (residuals[node] * residuals[node]) + (residuals[other] * residuals[other]);
            }
        }

        return squares > 0 ? shared / squares : 0;
    }
}
