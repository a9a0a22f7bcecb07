using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>The rows of a problem as every method sees them: copies merged, in one order, and in standard units.</summary>
/// <remarks>
/// In standard units a typical row is about 1, the values are centred, and the data is about 1. The order of the nodes
/// follows from their distance from the middle, so it is the same for any order of rows or axes, signs and units.
/// </remarks>
internal sealed class TrainingSet
{
    /// <summary>Errors are measured at no more nodes than this, and probes are placed among no more than this.</summary>
    private const int ScoredNodes = 3000;
    private const int ProbedNodes = 600;

    private TrainingSet? _scored;
    private Probes? _probes;

    private TrainingSet(
        ScaledProblem source,
        StandardUnits units,
        Axes axes,
        Condition[] kinds,
        Row[] rows,
        Nodes nodes
    )
    {
        (Source, Units, Axes, Kinds, Rows, Nodes) = (source, units, axes, kinds, rows, nodes);
        Data = Problem.Of(kinds).Data.ToArray();
        Scatter = (
            rows.Sum(row => row.Scatter * row.Scatter),
            rows.Sum(row => row.Scatter > row.Rounding ? row.Copies - 1 : 0)
        );
        RoundingSquares = rows.Sum(row => row.Rounding * row.Rounding);
        int[] values = [.. Enumerable.Range(0, rows.Length).Where(row => kinds[rows[row].Kind].IsValues())];
        double rise = ConditionRows.Rise(kinds, axes.Box, nodes.Count);
        Range =
            values.DistinctBy(row => rows[row].Node).Count() == nodes.Count
                ? (
                    values.Min(row => Data[row] / rows[row].Constant) - rise,
                    values.Max(row => Data[row] / rows[row].Constant) + rise
                )
                : (double.NegativeInfinity, double.PositiveInfinity);
        SeesConstant = Array.Exists(rows, row => row.Constant != 0);
    }

    public ScaledProblem Source { get; }

    public StandardUnits Units { get; }

    public Axes Axes { get; }

    /// <summary>One condition for each kind of row, none of them exact. The first leads, and is usually the values.</summary>
    public Condition[] Kinds { get; }

    /// <summary>Those of one kind after another.</summary>
    public Row[] Rows { get; }

    /// <summary>The weighted data of each row.</summary>
    public double[] Data { get; }

    /// <summary>The distinct nodes.</summary>
    public Nodes Nodes { get; }

    /// <summary>The rows at which the errors of a fit of these are measured.</summary>
    public TrainingSet Scored => _scored ??= Sample(ScoredNodes);

    public Probes Probes => _probes ??= Nodes.Count > ProbedNodes ? new Probes(Sample(ProbedNodes)) : new Probes(this);

    /// <summary>The squares of copies about their means, which no fit can explain, and their degrees of freedom.</summary>
    public (double Squares, int Freedom) Scatter { get; }

    /// <summary>Whether most rows are repeated measurements.</summary>
    public bool IsReplicated => Scatter.Freedom > Rows.Length;

    /// <summary>The squared residuals that rounding alone leaves.</summary>
    public double RoundingSquares { get; }

    /// <summary>The range of the values; the whole line if some node has none.</summary>
    public (double Low, double High) Range { get; }

    /// <summary>Whether any row sees a constant. Slopes alone do not.</summary>
    public bool SeesConstant { get; }

    /// <summary>For each node that has several measured rows, those rows.</summary>
    public int[][] SharedNodes =>
        field ??=
            Rows.Length == Nodes.Count
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, Rows.Length)
                        .Where(row => !Rows[row].IsExact)
                        .GroupBy(row => Rows[row].Node)
                        .Select(rows => rows.ToArray())
                        .Where(rows => rows.Length > 1),
                ];

    public static TrainingSet Of(ScaledProblem source)
    {
        Condition[] joined =
        [
            .. source
                .Problem.WithoutBounds()
                .Conditions.Where(condition => condition.Nodes.Count > 0)
                .GroupBy(condition => condition.Kind())
                .OrderBy(kind => kind.Key)
                .Select(kind => ConditionRows.Joined([.. kind])),
        ];
        (Nodes distinct, int[] nodeOfRow) = ConditionRows.NodesOf(joined);
        int[] firstRows = Problem.Of(joined).InnerProduct.FirstRows();
        MergedRows[] merged = [.. joined.Select((kind, i) => MergedRows.Of(kind, nodeOfRow.AsSpan(firstRows[i])))];

        // A value that is measured where it is also imposed changes no fit, and tests none.
        HashSet<int> imposed =
        [
            .. merged.Where(kind => kind.Rows.IsExact && kind.Rows.IsValues()).SelectMany(kind => kind.Nodes),
        ];
        merged =
        [
            .. merged
                .Select(kind => kind.Rows.IsValues() && !kind.Rows.IsExact ? kind.Without(imposed) : kind)
                .Where(kind => kind.Nodes.Length > 0),
        ];

        int[] order = FromMiddleOutward(distinct, merged[0]);
        int[] rank = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            rank[order[i]] = i;
        }

        merged = Array.ConvertAll(merged, kind => kind.Renumbered(rank));
        Nodes nodes = distinct.Subset(order);
        var axes = Axes.Of(nodes, [.. merged.Select(kind => kind.Rows)]);
        (StandardUnits units, Condition[] kinds, Row[] rows) = StandardUnits.Standardize(
            merged,
            axes,
            source.IsRelative
        );
        return new TrainingSet(source, units, axes, kinds, rows, nodes);
    }

    /// <summary>The rows of about so many nodes, evenly from the order, with the extremes of each axis.</summary>
    public TrainingSet Sample(int count)
    {
        if (Nodes.Count <= count)
        {
            return this;
        }

        SortedSet<int> picks = [.. StratifiedSample.Of(Nodes.Count, count)];
        foreach (double[] column in Nodes.Columns)
        {
            picks.UnionWith([Array.IndexOf(column, column.Min()), Array.IndexOf(column, column.Max())]);
        }

        // A few values beside many slopes, or a few exact rows, say too much to be left to chance.
        picks.UnionWith(
            Rows.GroupBy(row => row.Kind, row => row.Node).SelectMany(nodes => Evenly([.. nodes], count / 10))
        );
        int[] nodes = [.. picks];
        IEnumerable<int> PickedOf(int kind) =>
            Rows.Where(row => row.Kind == kind)
                .Index()
                .Where(row => picks.Contains(row.Item.Node))
                .Select(row => row.Index);

        Condition[] kinds = [.. Kinds.Select((rows, kind) => rows.RowsAt([.. PickedOf(kind)]))];
        Row[] picked =
        [
            .. Rows.Where(row => picks.Contains(row.Node))
                .Select(row => row with { Node = Array.BinarySearch(nodes, row.Node) }),
        ];
        return new TrainingSet(Source, Units, Axes, kinds, picked, Nodes.Subset(nodes));
    }

    /// <summary>What a step down from a value comes to, times the gain there.</summary>
    public double Outward(double value, double step) =>
        Source.IsRelative
            ? Math.Exp(Units.Level + (Units.Scale * value))
                * (1 - Math.Exp(-Units.Scale * step))
                / Units.Scale
                / Units.Gain
            : step;

    /// <summary>A family on the weighted rows.</summary>
    public MemberValues ValuesOf(Family family) => MemberValues.On(Problem.Of(Kinds).InnerProduct, family);

    /// <summary>The same as one matrix, on the heap.</summary>
    public Block MatrixOf(Family family, Workers workers) =>
        ValuesOf(family).ToMatrix(Problem.Of(Kinds).InnerProduct.FirstRows(), workers);

    private static IEnumerable<int> Evenly(int[] items, int count) =>
        items.Length > 10 * count ? [] : StratifiedSample.Of(items.Length, count).Select(i => items[i]);

    /// <summary>The data counts as a further coordinate, with an odd weight, to part nodes that mirror each other.</summary>
    private static int[] FromMiddleOutward(Nodes nodes, MergedRows leading)
    {
        double[] distances = new double[nodes.Count];
        void AddSquares(double[] column, Func<int, int> nodeOf, double weight)
        {
            var box = new Box([column.Min()], [column.Max()]);
            for (int i = 0; i < column.Length; i++)
            {
                distances[nodeOf(i)] += weight * Math.Pow((column[i] - box.Middle(0)) / box.Length(0), 2);
            }
        }

        Array.ForEach(nodes.Columns, column => AddSquares(column, node => node, 1));
        AddSquares(leading.Rows.DataArray, row => leading.Nodes[row], 1 / Math.PI);
        return [.. Enumerable.Range(0, nodes.Count).OrderBy(node => distances[node])];
    }
}
