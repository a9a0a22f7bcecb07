using Mvga.Functions;

namespace Mvga.Pdes.Features;

/// <summary>
/// The points in a domain of a grid far finer than any nodes. Sources and coefficients are cheap beside a solution,
/// so they are sampled here, to find what the nodes would step over.
/// </summary>
internal sealed class ScanGrid
{
    /// <summary>
    /// The points lie off the middles of their cells, since formulas often fail at round coordinates.
    /// </summary>
    private const double Offset = 0.4472;

    /// <summary>The points along each axis, by dimension. Beyond four dimensions no affordable grid is fine.</summary>
    private static readonly int[] Sides = [0, 16384, 256, 48, 16];

    private readonly int _side;

    /// <summary>For each cell, with axis 0 fastest, the position of its point among those inside, or −1.</summary>
    private readonly int[] _positions;

    public ScanGrid(Shape shape, CancellationToken cancellation)
    {
        int dimension = shape.Dimension;
        _side = dimension < Sides.Length ? Sides[dimension] : 0;
        _positions = new int[(int)Math.Pow(_side, dimension)];
        List<double>[] columns = [.. Enumerable.Range(0, dimension).Select(_ => new List<double>())];
        double[] point = new double[dimension];
        for (int cell = 0; cell < _positions.Length; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            Place(cell, shape.Chart, point);
            _positions[cell] = shape.Contains(point) ? columns[0].Count : -1;
            for (int axis = 0; axis < dimension && _positions[cell] >= 0; axis++)
            {
                columns[axis].Add(point[axis]);
            }
        }

        Nodes = new Nodes(Array.ConvertAll(columns, column => column.ToArray()));
    }

    public Nodes Nodes { get; }

    /// <summary>The points at which values have the largest fourth differences along any axis.</summary>
    public IEnumerable<int> Sharpest(double[] values, int count)
    {
        const double OffMiddle = 0.5;
        double[] sharpness = new double[values.Length];
        foreach (int[] run in Runs(5))
        {
            double difference = Breaks.FourthDifference(i => values[run[i]]);
            for (int i = 0; i < run.Length; i++)
            {
                // A point beside the boundary is the middle of no run.
                double share = i == 2 ? 1 : OffMiddle;
                sharpness[run[i]] = Math.Max(sharpness[run[i]], share * difference);
            }
        }

        return Enumerable.Range(0, values.Length).OrderByDescending(point => sharpness[point]).Take(count);
    }

    /// <summary>The pairs of neighbours across which values step most, beside the steps before and after.</summary>
    public IEnumerable<(int From, int To)> SharpestSteps(double[] values, int count)
    {
        double ThirdDifference(int[] run) =>
            Math.Abs(values[run[3]] - values[run[0]] - (3 * (values[run[2]] - values[run[1]])));
        return Runs(4)
            .Select(run => (Pair: (run[1], run[2]), Sharpness: ThirdDifference(run)))
            .OrderByDescending(step => step.Sharpness)
            .Take(count)
            .Select(step => step.Pair);
    }

    /// <summary>Every run of so many neighbours along an axis that lies inside. One array is reused for all.</summary>
    private IEnumerable<int[]> Runs(int length)
    {
        int[] run = new int[length];
        for (int stride = 1; stride < _positions.Length; stride *= _side)
        {
            for (int cell = 0; cell < _positions.Length; cell++)
            {
                bool isInside = (cell / stride % _side) + length <= _side;
                for (int i = 0; i < length && isInside; i++)
                {
                    run[i] = _positions[cell + (i * stride)];
                    isInside = run[i] >= 0;
                }

                if (isInside)
                {
                    yield return run;
                }
            }
        }
    }

    private void Place(int cell, AffineMap chart, double[] point)
    {
        chart.Shift.CopyTo(point, 0);
        for (int along = 0; along < point.Length; along++)
        {
            double charted = (2 * ((cell % _side) + Offset) / _side) - 1;
            cell /= _side;
            for (int axis = 0; axis < point.Length; axis++)
            {
                point[axis] += chart.Matrix[axis][along] * charted;
            }
        }
    }
}
