using MathNet.Numerics.Statistics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>One bound of a problem, at nodes or on a domain. It finds the rows at which a fit breaks it.</summary>
internal sealed class Bound
{
    /// <summary>A round takes this many rows for each member, and never fewer than the least.</summary>
    private const int RowsPerMember = 2;
    private const int FewestRows = 256;

    /// <summary>
    /// On a domain, a shortfall counts as none below this fraction of the median slack, and of a typical value.
    /// </summary>
    private const double Negligible = 1e-9;

    /// <summary>A row with less slack than this fraction of its length times the fit's norm is active.</summary>
    private const double Touching = 1e-10;

    private readonly int _index;
    private readonly Condition _condition;
    private readonly Family _family;
    private readonly double _scale;
    private readonly double[] _lengthsOfAxes;
    private readonly Workers _workers;
    private readonly DomainSearch? _search;

    /// <summary>The nodes that have been handed out.</summary>
    private readonly HashSet<int> _taken = [];

    /// <summary>The points of the domain that have been handed out.</summary>
    private Nodes _points;

    public Bound(Problem problem, int index, Family family, double scale, Workers workers)
    {
        Condition given = problem.Conditions[index];
        _index = index;
        _condition = given.WithWeight(1);
        _family = family;
        _scale = scale;
        _lengthsOfAxes = problem.InnerProduct.HalfRanges();
        _workers = workers;
        _points = given.Nodes;
        if (given.Rows.Throughout is { } whole)
        {
            _search = new DomainSearch(whole.Domain, family.Size, problem.InnerProduct);
        }
    }

    /// <summary>The bound at all its nodes, or at points all over its domain.</summary>
    public Condition AtNodes => _search is null ? _condition : _condition.At(_search.Probes);

    /// <summary>Rows that a fit breaks: the worst, and a spread of the others. No node is handed out twice.</summary>
    /// <remarks>If a fair sample of the broken rows is enforced, few are left broken (Clarkson).</remarks>
    public ChosenRows Breaches(Block coefficients, double size)
    {
        if (_search is not null)
        {
            Nodes points = Search(coefficients, size, isThorough: true).Broken;
            _points = _points.Concat(points);
            return new ChosenRows(_index, _condition.At(points), []);
        }

        double[] shortfalls = Shortfalls(_condition, coefficients);
        int[] chosen = WorstAndSpread(shortfalls, node => shortfalls[node] > 0 && !_taken.Contains(node));
        _taken.UnionWith(chosen);
        return new ChosenRows(_index, _condition.Subset(chosen), chosen);
    }

    /// <summary>How a fit of this norm meets the bound. A domain is measured where the fit comes nearest.</summary>
    public BoundOutcome Measure(Block coefficients, double size)
    {
        Condition rows = _search is null
            ? _condition
            : _condition.At(Search(coefficients, size, isThorough: false).Peaks);
        double[] shortfalls = Shortfalls(rows, coefficients);
        double[] lengths = ForEachRow(rows, (_, members) => Elimination.LengthsOf(members));
        double[] typical = Typical(rows, size);
        int active = 0;
        double breach = 0;
        for (int row = 0; row < shortfalls.Length; row++)
        {
            // Where the members are vast, the fit's own rounding may hide a shortfall as large as itself.
            bool isActive = shortfalls[row] >= -Touching * size * lengths[row];
            double doubt = Math.Max(shortfalls[row], RoundingLevel.Epsilon * size * lengths[row]);
            active += isActive ? 1 : 0;
            breach = isActive && typical[row] > 0 ? Math.Max(breach, doubt / typical[row]) : breach;
        }

        Block violations = Block.ColumnOf(Array.ConvertAll(shortfalls, shortfall => Math.Max(shortfall, 0)));
        var sums = new ResidualSums
        {
            Count = _search is null ? violations.Rows : 0,
            Norm = _search is null ? violations.SafeNorm() : violations.Largest(),
            Largest = violations.Largest(),
        };
        return new BoundOutcome(_index, new ConditionSums(_condition.Name, IsExact: true, sums), active, breach);
    }

    /// <summary>For each row, the size of its level and of what its operator gives for a fit of this norm.</summary>
    private double[] Typical(Condition rows, double size) =>
        [
            .. rows
                .Rows.MagnitudesIn(_lengthsOfAxes)
                .Zip(rows.DataArray, (unit, level) => (size * _family.Magnitude * unit) + Math.Abs(level / _scale)),
        ];

    private int[] WorstAndSpread(double[] shortfalls, Func<int, bool> isBroken)
    {
        int[] broken = [.. Enumerable.Range(0, shortfalls.Length).Where(isBroken)];
        int[] spread = StratifiedSample.Of(broken.Length, Math.Max(FewestRows, RowsPerMember * _family.Size));
        return [.. spread.Select(i => broken[i]).Union(broken.OrderByDescending(row => shortfalls[row]).Take(1))];
    }

    /// <summary>The local maxima of the shortfall on the domain, and points at which the bound is broken.</summary>
    /// <remarks>
    /// A fit that is held at some points dips between them, so the search starts from those too. A thorough one that
    /// finds nothing starts again from far more probes.
    /// </remarks>
    private (Nodes Peaks, Nodes Broken) Search(Block coefficients, double size, bool isThorough)
    {
        double[] ShortfallsAt(Nodes points) => Shortfalls(_condition.At(points), coefficients);
        double[] atProbes = ShortfallsAt(_search!.Probes);
        double negligible = Negligible * Math.Min(atProbes.Select(Math.Abs).Median(), Typical(AtNodes, size).Median());
        double[] atPoints = ShortfallsAt(_points);
        Nodes held = _points.Subset(WorstAndSpread(atPoints, point => atPoints[point] >= -negligible));
        Nodes peaks = _search.Peaks(ShortfallsAt, _search.LocalHighs(atProbes).Concat(held), negligible);
        if (isThorough && !ShortfallsAt(peaks).Any(shortfall => shortfall > negligible))
        {
            peaks = _search.Peaks(ShortfallsAt, _search.Highest(atProbes), negligible);
        }

        Nodes seen = peaks.Concat(_search.Probes);
        double[] shortfalls = [.. ShortfallsAt(peaks), .. atProbes];
        return (peaks, seen.Subset(WorstAndSpread(shortfalls, point => shortfalls[point] > negligible)));
    }

    /// <summary>By how much a fit falls short of each row, in units of the scale. Slack is negative.</summary>
    private double[] Shortfalls(Condition rows, Block coefficients)
    {
        double[] OnTile(Tile tile, Block members)
        {
            ReadOnlySpan<double> reached = Stacks.Combine(members, coefficients).Column(0);
            double[] shortfalls = new double[tile.Count];
            for (int i = 0; i < shortfalls.Length; i++)
            {
                shortfalls[i] = (int)rows.Rows.Side * ((rows.DataArray[tile.First + i] / _scale) - reached[i]);
            }

            return shortfalls;
        }

        return ForEachRow(rows, OnTile);
    }

    private double[] ForEachRow(Condition rows, Func<Tile, Block, double[]> measure)
    {
        var values = new MemberValues(RowLayout.Of([rows.Rows], _family.Size), _family);
        double[] numbers = new double[rows.Nodes.Count];
        void MeasureTile(int index)
        {
            Tile tile = values.Layout[index];
            measure(tile, tile.RowsOf(values[index])).CopyTo(numbers, tile.First);
        }

        _workers.For(values.Layout.TileCount, values.Work, MeasureTile);
        return numbers;
    }
}

/// <summary>How a fit meets one bound.</summary>
/// <param name="Index">The position of its condition.</param>
/// <param name="Violations">For the report. A domain has no rows, and gives its worst violation.</param>
/// <param name="Active">At how many nodes, or places of the domain, it holds with equality.</param>
/// <param name="Breach">By how much it may be broken, as a fraction of what its operator typically gives.</param>
internal sealed record BoundOutcome(int Index, ConditionSums Violations, int Active, double Breach);
