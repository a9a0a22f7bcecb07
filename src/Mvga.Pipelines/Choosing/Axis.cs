using Mvga.Bases;

namespace Mvga.Choosing;

/// <summary>How the nodes lie along one axis, and which degrees that allows.</summary>
/// <param name="Levels">The number of distinct coordinates, as far as that matters.</param>
/// <param name="Clusters">The same if near ones count as one, since the levels of a measured grid jitter.</param>
/// <param name="Order">The highest derivative that any row takes along it.</param>
/// <param name="WidestGap">The longest stretch with no node, as a share of the range.</param>
/// <param name="MarginBelow">The room that a penalized fit has below the nodes, as a share of half their range.</param>
/// <param name="MarginAbove">The same above them.</param>
internal sealed record Axis(
    int Levels,
    int Clusters,
    int Order,
    double WidestGap,
    double MarginBelow,
    double MarginAbove
)
{
    /// <summary>A polynomial of this degree has no room to swing between any nodes that determine it.</summary>
    public const int CalmDegree = 4;

    /// <summary>No term has a higher degree in one variable.</summary>
    private const int HighestDegree = 300;

    /// <summary>With this margin, a prior is alike all over the nodes, and stays calm a little beyond them.</summary>
    private const double WidestMargin = 0.3;

    /// <summary>A margin below this shows nodes that crowd toward an end.</summary>
    private const double CrowdedMargin = 0.1;

    /// <summary>Fewer levels say nothing of crowding.</summary>
    private const int LevelsForQuartiles = 8;

    private const int FewLevels = 20;

    /// <summary>Four even levels leave gaps of a third.</summary>
    private const double EvenGap = 0.4;

    private const double WideGap = 0.15;
    private const double SpacingsInGap = 5;
    private const int ClustersInHalfRange = 100;
    private const int EnoughCoordinates = 2000;

    /// <summary>
    /// Whether there is a gap that is wide both for the range and for the spacing of the other levels.
    /// </summary>
    public bool HasGap => WidestGap >= Math.Max(WideGap, SpacingsInGap / Levels);

    /// <summary>Whether the levels are few, but more than three, and no gap takes up much of the range.</summary>
    public bool HasFewEvenLevels => Clusters <= FewLevels && WidestGap <= EvenGap;

    /// <summary>The highest degree that the levels, with their derivatives, can determine.</summary>
    public int DeterminableDegree => Math.Min(DegreeThrough(Levels), HighestDegree);

    /// <summary>
    /// The highest degree for which errors at nodes left out also speak for the space between the levels.
    /// </summary>
    /// <remarks>
    /// On a grid, a node that is left out is predicted from the others on its level, however the fit swings between
    /// the levels. Only a level to spare tests that, and a symmetric function needs two. Nor does any node test a
    /// degree that has room for a whole wave in a gap. Low degrees cannot swing.
    /// </remarks>
    public int TestableDegree
    {
        get
        {
            const int SpareLevels = 2;
            double tested = Math.Min(DegreeThrough(Clusters - SpareLevels), (Order + 1) * Math.PI / WidestGap);
            return Math.Min(DeterminableDegree, Math.Max(CalmDegree, (int)tested));
        }
    }

    /// <summary>The highest degree of a penalized fit.</summary>
    /// <remarks>
    /// Terms beyond the determinable ones let the fit run smoothly between the levels, and carry its doubt there.
    /// An input with two levels is a switch, for which a straight line is all that can be said.
    /// </remarks>
    public int PenalizedDegree
    {
        get
        {
            const int Factor = 3;
            if (Levels <= 2)
            {
                return DeterminableDegree;
            }

            bool isCrowded = Math.Min(MarginBelow, MarginAbove) < CrowdedMargin;
            return isCrowded ? HighestDegree : Math.Min(Factor * (DeterminableDegree + 1), HighestDegree);
        }
    }

    public static Axis Of(RowBlock[] blocks, Box box, int axis)
    {
        double[][] columns = Array.ConvertAll(blocks, block => block.Nodes.Columns[axis]);
        int levels = columns.SelectMany(column => column).Distinct().Take(HighestDegree).Count();
        IEnumerable<MultiIndex> derivatives = blocks.SelectMany(block => block.Derivatives);
        int order = derivatives.Select(derivative => derivative[axis]).DefaultIfEmpty().Max();

        double Position(double x) => (x - box.Low[axis]) / box.Length(axis);
        double[] positions = [.. columns.SelectMany(Thinned).Distinct().Select(Position)];
        int clusters = positions.Select(position => Math.Round(ClustersInHalfRange * position)).Distinct().Count();
        double[] sorted = [0, .. positions.Order(), Position(box.High[axis])];
        double widestGap = sorted.Zip(sorted.Skip(1), (left, right) => right - left).Max() / 2;
        if (positions.Length < LevelsForQuartiles)
        {
            return new Axis(levels, clusters, order, widestGap, WidestMargin, WidestMargin);
        }

        // Polynomials resolve fine detail only at the ends of their box, so an end stays near nodes that crowd there.
        double below = Statistics.Quantile(positions, 0.25);
        double above = Position(box.High[axis]) - Statistics.Quantile(positions, 0.75);
        return new Axis(
            levels,
            clusters,
            order,
            widestGap,
            Math.Min(below, WidestMargin),
            Math.Min(above, WidestMargin)
        );
    }

    private static IEnumerable<double> Thinned(double[] column) =>
        column.Where((_, row) => Mixing.Unit((ulong)row) * column.Length < EnoughCoordinates);

    private int DegreeThrough(int levels) => (levels * (Order + 1)) - 1;
}
