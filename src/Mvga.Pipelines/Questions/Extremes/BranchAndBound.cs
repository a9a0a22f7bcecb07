using Mvga.Expansions;

namespace Mvga.Questions.Extremes;

/// <summary>
/// Proves that a polynomial has no lower well, or finds one. On a cell it is at least its constant Chebyshev term less
/// the sizes of the others. The cell with the lowest such bound is halved, until none is below the best point.
/// </summary>
/// <param name="objective">The polynomial.</param>
/// <param name="shape">The domain. If it has an outline, the best point must be no higher than any on it.</param>
/// <param name="best">The lowest point so far.</param>
/// <param name="gap">How near to the best value a bound must come.</param>
internal sealed class BranchAndBound(Objective objective, Shape shape, Candidate best, double gap)
{
    /// <summary>
    /// Multiplications, which take about a second. The proof needs exponentially many in the dimension.
    /// </summary>
    private const double MostWork = 5e8;

    /// <summary>With an outline the proof does come to an end, so it is given many times as long.</summary>
    private const double MostWorkInOutline = 5e9;

    /// <summary>
    /// What a cell costs besides its terms, and what a term costs besides its degree, in multiplications.
    /// </summary>
    private const double CellWork = 20_000;
    private const double TermWork = 40;

    private readonly PriorityQueue<Expansion, double> _open = new();
    private readonly Coverage _coverage = new(shape);
    private double _work;

    public Candidate Best { get; private set; } = best;

    /// <summary>Returns a value below which the polynomial does not go in the domain.</summary>
    /// <param name="whole">The polynomial on the box of the domain.</param>
    /// <param name="descend">Finds the bottom of the well that a point lies in.</param>
    public double Run(Expansion whole, Func<Candidate, Candidate> descend)
    {
        double mostWork = shape.Outline is null ? MostWork : MostWorkInOutline;
        Consider(whole, descend);
        while (_open.TryDequeue(out Expansion? lowest, out double bound))
        {
            int axis = lowest.Series.RoughestAxis();
            if (bound >= Best.Value - gap || _work > mostWork || !lowest.Series.Cell.CanHalve(axis))
            {
                return Math.Min(bound, Best.Value);
            }

            foreach (Cell half in lowest.Series.Cell.Halves(axis))
            {
                if (_coverage.MayMeet(half))
                {
                    Consider(OnHalf(lowest, half, axis), descend);
                }
            }
        }

        return Best.Value;
    }

    private Expansion OnHalf(Expansion parent, Cell half, int axis)
    {
        // Sampling anew is costly, and of no use while the error is small beside what the bound gives away.
        const double Slight = 1e-3;

        double[] Sample(Nodes points)
        {
            _work += (double)points.Count * objective.Fit.Space.Size;
            return objective.Values(points);
        }

        LowerSet terms = parent.Series.Set;
        _work += CellWork + (terms.Count * (TermWork + terms.Degrees[axis]));
        return parent.OnHalf(Sample, half, axis, Math.Max(gap / 4, Slight * parent.Series.Swing()));
    }

    private void Consider(Expansion expansion, Func<Candidate, Candidate> descend)
    {
        Series series = expansion.Series;
        double bound = series.Coefficients[0] - series.Swing() - expansion.Error;
        if (bound >= Best.Value || HasNoWell(expansion))
        {
            return;
        }

        double[] middle = series.Cell.Middle;
        if (shape.Contains(middle) && series.At(middle) < Best.Value - gap)
        {
            Candidate start = objective.At(middle);
            Best = start.Value < Best.Value ? descend(start) : Best;
        }

        _open.Enqueue(expansion, double.IsNaN(bound) ? double.NegativeInfinity : bound);
    }

    /// <summary>
    /// A cell on a slope can hold the minimum only on the boundary, and an outline was searched exactly.
    /// </summary>
    private bool HasNoWell(Expansion expansion)
    {
        const double Slight = 1e-6;

        Series series = expansion.Series;
        bool isSound = expansion.Error <= Math.Max(gap, Slight * series.Swing());
        return shape.Outline is not null && isSound && (series.IsMonotone(0) || series.IsMonotone(1));
    }
}
