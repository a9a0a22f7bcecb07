using MathNet.Numerics.Statistics;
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

    /// <summary>A row this much heavier than a typical one is as good as exact, and more weight would cost digits.</summary>
    private const double Heaviest = 1e5;

    /// <summary>What rounding leaves in computed data and in its fit, relative to the data.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Data that is mostly zeros is taken to be rounded like data of this size.</summary>
    private const double LeastRounded = 1e-15;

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
        return InStandardUnits(source, merged, distinct.Subset(order));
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

    private static TrainingSet InStandardUnits(ScaledProblem source, MergedRows[] merged, Nodes nodes)
    {
        var axes = Axes.Of(nodes, [.. merged.Select(kind => kind.Rows)]);
        double[] lengths = [.. Enumerable.Range(0, axes.Dimension).Select(axes.Box.Length)];
        double[][] magnitudes = Array.ConvertAll(merged, kind => kind.Rows.Rows.MagnitudesIn(lengths));
        Condition leading = merged[0].Rows;
        IEnumerable<double> sizes = magnitudes[0].Select((size, row) => size * leading.Rows.Weight(row));
        double typical = sizes.Where(size => size > 0).DefaultIfEmpty(1).Median();
        double level = leading.IsValues() ? leading.DataArray.Median() / leading.Rows.Terms[0].Constant : 0;
        bool hasMeasured = !leading.IsExact;

        // An exact row is an ordinary one here, of typical size, since its weight means nothing.
        double WeightOf(int kind, int row)
        {
            double most = magnitudes[kind][row] > 0 ? 1 / magnitudes[kind][row] : 1;
            RowBlock rows = merged[kind].Rows.Rows;
            return rows.IsExact ? most : Math.Min(rows.Weight(row) / typical, Heaviest * most);
        }

        double[][] weights =
        [
            .. magnitudes.Select((all, kind) => all.Select((_, row) => WeightOf(kind, row)).ToArray()),
        ];
        double[][] centred = Array.ConvertAll(merged, kind =>
            kind.Rows.DataArray.Select((datum, row) => datum - (level * OnConstant(kind.Rows, row))).ToArray()
        );
        double scale = Dense.PowerOfTwoNear(
            centred
                .SelectMany(
                    (data, kind) =>
                        data.Select((datum, row) => Math.Abs(datum) / Math.Max(magnitudes[kind][row], 1e-300))
                )
                .Max()
        );
        double highest = source.IsRelative ? leading.DataArray.Max() : 0;

        List<Row> rows = [];
        var kinds = new Condition[merged.Length];
        foreach ((int kind, MergedRows part) in merged.Index())
        {
            RowBlock block = part.Rows.Rows with { Weights = weights[kind], IsExact = false };
            kinds[kind] = new Condition(block, Array.ConvertAll(centred[kind], datum => datum / scale), part.Rows.Name);
            double usual = part.Rows.DataArray.Select(Math.Abs).Median();
            for (int row = 0; row < part.Nodes.Length; row++)
            {
                rows.Add(
                    new Row
                    {
                        Node = part.Nodes[row],
                        Kind = kind,
                        IsExact = part.Rows.IsExact && hasMeasured,
                        Size = weights[kind][row] * magnitudes[kind][row],
                        Constant = weights[kind][row] * OnConstant(part.Rows, row),
                        Gain = source.IsRelative ? Math.Exp(part.Rows.DataArray[row] - highest) : 1,
                        Rounding =
                            Rounding
                            * weights[kind][row]
                            * Math.Max(Math.Max(Math.Abs(part.Rows.DataArray[row]), usual) / scale, LeastRounded),
                        Copies = part.Copies[row],
                        Scatter = part.Rows.IsExact ? 0 : part.Scatter[row] / typical / scale,
                    }
                );
            }
        }

        return new TrainingSet(
            source,
            new StandardUnits(level, scale, typical, Math.Exp(highest)),
            axes,
            kinds,
            [.. rows],
            nodes
        );
    }

    /// <summary>What a row's operator makes of the constant 1.</summary>
    private static double OnConstant(Condition condition, int row) =>
        condition.Rows.Terms is [{ Derivative.Order: 0 } first, ..] ? first.At(row) : 0;
}

/// <summary>How standard units follow from a problem's: its function is level + scale × the standard one.</summary>
/// <param name="Level">The median value.</param>
/// <param name="Scale">A power of two.</param>
/// <param name="Weight">The size of a typical weighted row.</param>
/// <param name="Gain">The unit of <see cref="Row.Gain"/>.</param>
internal sealed record StandardUnits(double Level, double Scale, double Weight, double Gain)
{
    /// <summary>What an error of 1, times its row's gain, is in the user's weighted data.</summary>
    public double Error => Scale * Weight * Gain;
}

/// <summary>What is known of one merged row, in standard units.</summary>
internal readonly record struct Row
{
    public int Node { get; init; }

    public int Kind { get; init; }

    /// <summary>Whether it will be imposed, so that its errors do not count.</summary>
    public bool IsExact { get; init; }

    /// <summary>The length of the weighted operator; for a value, its weight.</summary>
    public double Size { get; init; }

    /// <summary>What the weighted row makes of the constant 1.</summary>
    public double Constant { get; init; }

    /// <summary>What turns its error into the user's terms: the value, if relative errors are fitted, and else 1.</summary>
    public double Gain { get; init; }

    /// <summary>The error that rounding alone gives it.</summary>
    public double Rounding { get; init; }

    public int Copies { get; init; }

    /// <summary>The norm of the weighted differences of the copies from their mean.</summary>
    public double Scatter { get; init; }
}
