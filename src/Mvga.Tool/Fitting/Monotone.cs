namespace Mvga.Tool;

/// <summary>Keeps a fit rising or falling throughout the box of its data.</summary>
/// <remarks>
/// Bounds hold at nodes only. So the slope is checked at many more points, and the worst of those join the nodes.
/// </remarks>
internal sealed class Monotone
{
    private const int FirstNodes = 200;
    private const int Probes = 20_000;
    private const int AddedInRound = 100;
    private const int MostRounds = 12;

    /// <summary>A wrong slope below this share of the steepest one is of no account.</summary>
    private const double Negligible = 1e-7;

    private readonly string[] _names;
    private readonly (int Axis, int Sign)[] _trends;
    private readonly Nodes _probes;

    public Monotone(Rows rows, int[] trends)
    {
        _names = rows.InputNames;
        _trends = [.. trends.Index().Where(trend => trend.Item != 0)];
        double[] low = [.. _names.Select((_, axis) => rows.Coordinates(axis).Min())];
        double[] high = [.. _names.Select((_, axis) => rows.Coordinates(axis).Max())];

        // Points of a slightly larger cube are pressed into the box, so that its faces, edges and corners get their
        // share.
        var cube = Domain.Box([.. low.Select(_ => -0.1)], [.. low.Select(_ => 1.1)]);
        double[] InBox(double[] point) =>
            [.. point.Select((share, axis) => double.Lerp(low[axis], high[axis], Math.Clamp(share, 0, 1)))];
        _probes = Nodes.FromRows([
            .. NodeSets.Halton(cube, Probes).Map(InBox).ToRows().DistinctBy(point => Nodes.FromRows([point])),
        ]);
    }

    public Approximant Fit(Problem problem, PolynomialSpace space, FitOptions options)
    {
        HashSet<int>[] bounded = Array.ConvertAll(_trends, _ =>
            Enumerable.Range(0, Math.Min(FirstNodes, _probes.Count)).ToHashSet()
        );
        for (int round = 1; ; round++)
        {
            Condition[] bounds = [.. _trends.Zip(bounded, BoundOf)];
            Approximant fit = Pipeline.Fit(problem.And(bounds), space, options);
            int before = bounded.Sum(nodes => nodes.Count);
            foreach (((int Axis, int Sign) trend, HashSet<int> nodes) in _trends.Zip(bounded))
            {
                nodes.UnionWith(Breaches(fit, trend).Take(AddedInRound));
            }

            if (round == MostRounds || bounded.Sum(nodes => nodes.Count) == before)
            {
                return fit;
            }
        }
    }

    /// <summary>What the check between the nodes found.</summary>
    public string Verdict(Approximant fit)
    {
        int breaches = _trends.SelectMany(trend => Breaches(fit, trend)).Distinct().Count();
        string points = Wording.Count(_probes.Count, "point");
        return breaches == 0
            ? $"The slope has the sign asked for at all {points} checked in the range of the data."
            : $"Warning: the slope has the wrong sign at {breaches} of {points} checked. Try a lower --degree.";
    }

    private Condition BoundOf((int Axis, int Sign) trend, HashSet<int> nodes)
    {
        Condition slope = Condition
            .Of(Operator.Partial(trend.Axis), _probes.Subset([.. nodes.Order()]), new double[nodes.Count])
            .WithName($"{(trend.Sign > 0 ? "increasing" : "decreasing")} in {_names[trend.Axis]}");
        return trend.Sign > 0 ? slope.AsLowerBound() : slope.AsUpperBound();
    }

    /// <summary>The probes at which the slope has the wrong sign, the worst first.</summary>
    private IEnumerable<int> Breaches(Approximant fit, (int Axis, int Sign) trend)
    {
        double[] slopes = Array.ConvertAll(fit.Evaluate(Operator.Partial(trend.Axis), _probes), slope =>
            trend.Sign * slope
        );

        // A fit that the bounds made flat has slopes of rounding error alone, which its values then measure.
        double length = fit.High[trend.Axis] - fit.Low[trend.Axis];
        double rounding = 1e-12 * Math.Abs(fit.EvaluateAt(_probes.Row(0))) / length;
        double allowed = Math.Max(Negligible * slopes.Max(Math.Abs), rounding);
        return Enumerable
            .Range(0, slopes.Length)
            .Where(probe => slopes[probe] < -allowed)
            .OrderBy(probe => slopes[probe]);
    }
}
