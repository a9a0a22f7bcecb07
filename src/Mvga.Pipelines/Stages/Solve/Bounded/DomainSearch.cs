using Mvga.Bases.Tiles;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>Finds the local maxima of a smooth function on a domain, where they come near to 0 or pass it.</summary>
/// <remarks>
/// A <see cref="Climber"/> starts from each probe that has no higher one nearby, as in multi-level single linkage.
/// Nearness is counted in ranks along each axis, so it follows the density of the probes.
/// </remarks>
internal sealed class DomainSearch
{
    /// <summary>Each of the three kinds of probe has this many for each member, within these limits.</summary>
    private const int ProbesPerMember = 8;
    private const int FewestProbes = 500;
    private const int MostProbes = 3000;
    private const int FewestStarts = 32;

    /// <summary>The neighbourhood of a probe reaches this many typical spacings along each axis.</summary>
    private const double Spacings = 1;

    /// <summary>The part of the box by which a cube is made larger, so that its faces and corners get probes.</summary>
    private const double Overhang = 0.05;

    private const int MostSteps = 100;
    private const int Bisections = 30;

    private readonly Domain _domain;
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly double[][] _probes;

    /// <summary>The coordinates along each axis in order, and the rank among them of each probe's.</summary>
    private readonly double[][] _sorted;
    private readonly int[][] _ranks;
    private readonly int _reach;

    /// <summary>A polynomial has no more peaks than about its number of terms.</summary>
    private readonly int _mostStarts;

    /// <summary>
    /// Probes lie evenly, crowd toward the boundary as a polynomial's swings do, and follow the data.
    /// </summary>
    public DomainSearch(Domain domain, int members, InnerProduct data)
    {
        _domain = domain;
        _mostStarts = members + FewestStarts;
        _low = [.. domain.Low];
        _high = [.. domain.High];
        int count = Math.Clamp(ProbesPerMember * members * domain.Dimension, FewestProbes, MostProbes);
        double[][] even = NodeSets.Halton(domain, count).ToRows();
        var cube = Domain.Box([.. _low.Select(_ => -Overhang)], [.. _low.Select(_ => 1 + Overhang)]);
        double[] Crowded(double[] shares, int i) => Inside(even[i], [.. shares.Select(ChebyshevPoint)]);
        IEnumerable<double[]> crowded = NodeSets.Halton(cube, count, seed: 1).ToRows().Select(Crowded);
        IEnumerable<double[]> nodes = data.Blocks.SelectMany(rows =>
            StratifiedSample.Of(rows.Count, count / data.Blocks.Length).Select(rows.Nodes.Row).Where(domain.Contains)
        );
        _probes = [.. even.Concat(crowded).Concat(nodes).DistinctBy(point => point.Aggregate(0UL, Mixing.Mix))];
        Probes = Nodes.Of(domain.Dimension, _probes);
        _sorted = Array.ConvertAll(Probes.Columns, column => column.Order().ToArray());
        _ranks = Array.ConvertAll(_probes, point =>
            point.Select((x, a) => Array.BinarySearch(_sorted[a], x)).ToArray()
        );
        _reach = (int)Math.Ceiling(Spacings * Math.Pow(_probes.Length, 1 - (1.0 / _low.Length)));
    }

    public Nodes Probes { get; }

    /// <summary>The probes that have no higher one nearby, the highest first.</summary>
    public Nodes LocalHighs(double[] values)
    {
        int[] order = Descending(values);
        int[][] ranks = Array.ConvertAll(order, probe => _ranks[probe]);
        bool IsHighest(int probe, int place)
        {
            int higher = place - 1;
            while (higher >= 0 && !AreNear(ranks[place], ranks[higher]))
            {
                higher--;
            }

            return higher < 0;
        }

        return Probes.Subset([.. order.Where(IsHighest).Take(_mostStarts)]);
    }

    /// <summary>The highest probes, whatever lies beside them.</summary>
    public Nodes Highest(double[] values) => Probes.Subset(Descending(values)[..(values.Length / ProbesPerMember)]);

    /// <summary>The peaks, with those that stay clearly below 0 found only roughly.</summary>
    /// <param name="function">At many points at once.</param>
    /// <param name="starts">The points to climb from.</param>
    /// <param name="negligible">A difference that does not count.</param>
    public Nodes Peaks(Func<Nodes, double[]> function, Nodes starts, double negligible)
    {
        Climber[] all =
        [
            .. starts.ToRows().Zip(function(starts), (at, value) => new Climber(at, value, SpacingAt(at))),
        ];
        int each = (2 * _low.Length) + 1;
        for (int step = 0; step < MostSteps && !all.All(climber => climber.IsDone); step++)
        {
            all = Climber.Distinct(all);
            Climber[] climbing = Array.FindAll(all, climber => !climber.IsDone);
            double[][] trials = [.. climbing.SelectMany(TrialsOf)];
            double[] values = function(Nodes.Of(_low.Length, trials));
            for (int i = 0; i < climbing.Length; i++)
            {
                climbing[i].Advance(trials.AsSpan(i * each, each), values.AsSpan(i * each, each), negligible);
            }
        }

        return Nodes.Of(_low.Length, all.Select(climber => climber.Point));
    }

    private static int[] Descending(double[] values) =>
        [.. Enumerable.Range(0, values.Length).OrderByDescending(probe => values[probe])];

    private double ChebyshevPoint(double share, int axis) =>
        double.Lerp(_low[axis], _high[axis], (1 - double.CosPi(Math.Clamp(share, 0, 1))) / 2);

    private bool AreNear(int[] left, int[] right)
    {
        int axis = 0;
        while (axis < left.Length && Math.Abs(left[axis] - right[axis]) <= _reach)
        {
            axis++;
        }

        return axis == left.Length;
    }

    /// <summary>Half the width of a point's neighbourhood, along each axis.</summary>
    private double[] SpacingAt(double[] point)
    {
        double Along(double x, int axis)
        {
            double[] sorted = _sorted[axis];
            int below = Math.Max(sorted.AsSpan().IndexOfAnyInRange(x, double.MaxValue) - _reach, 0);
            int above = Math.Min(sorted.AsSpan().LastIndexOfAnyInRange(double.MinValue, x) + _reach, sorted.Length - 1);
            return (sorted[above] - sorted[below]) / 2;
        }

        return [.. point.Select(Along)];
    }

    /// <summary>A climber's next points. One that leaves the domain is drawn in, so that it slides along.</summary>
    private double[][] TrialsOf(Climber climber)
    {
        double[][] trials = climber.Trials();
        foreach (double[] trial in trials)
        {
            for (int axis = 0; axis < trial.Length; axis++)
            {
                trial[axis] = Math.Clamp(trial[axis], _low[axis], _high[axis]);
            }
        }

        double[][] inner = [climber.Point, .. trials.Where(_domain.Shape.Contains)];
        if (inner.Length > trials.Length)
        {
            return trials;
        }

        double[] mean = [.. climber.Point.Select((_, axis) => inner.Average(point => point[axis]))];
        double[] anchor = _domain.Shape.Contains(mean) ? mean : climber.Point;
        return Array.ConvertAll(trials, trial => Inside(anchor, trial));
    }

    /// <summary>The target, or else a point of the boundary on the way to it from an inner point.</summary>
    private double[] Inside(double[] inner, double[] target)
    {
        if (_domain.Shape.Contains(target))
        {
            return target;
        }

        for (int step = 0; step < Bisections; step++)
        {
            double[] middle = new double[inner.Length];
            for (int axis = 0; axis < middle.Length; axis++)
            {
                middle[axis] = (inner[axis] / 2) + (target[axis] / 2);
            }

            (inner, target) = _domain.Shape.Contains(middle) ? (middle, target) : (inner, middle);
        }

        return inner;
    }
}
