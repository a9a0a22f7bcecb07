namespace Mvga.Stages.Solve.Bounded;

/// <summary>Hooke and Jeeves's search for a local maximum, one step at a time. Only its sign and size matter.</summary>
/// <param name="point">The start.</param>
/// <param name="value">The function there.</param>
/// <param name="steps">The first step along each axis.</param>
internal sealed class Climber(double[] point, double value, double[] steps)
{
    /// <summary>A point that no trial beats is taken to gain at most this many times the largest drop to one.</summary>
    private const double Headroom = 4;
    private const double Shrinking = 4;

    /// <summary>The sum of the latest moves, which points along a ridge.</summary>
    private readonly double[] _pattern = new double[point.Length];

    public double[] Point { get; private set; } = point;

    /// <summary>Whether it is near enough to its peak to tell the size of the value there.</summary>
    public bool IsDone { get; private set; }

    private double Value { get; set; } = value;

    /// <summary>Leaves out each climber that is about to join a higher one.</summary>
    public static Climber[] Distinct(Climber[] climbers)
    {
        List<Climber> kept = [];
        foreach (Climber climber in climbers.OrderByDescending(climber => climber.Value))
        {
            if (climber.IsDone || !kept.Exists(climber.IsBeside))
            {
                kept.Add(climber);
            }
        }

        return [.. kept];
    }

    /// <summary>A step each way along each axis, and last the pattern.</summary>
    public double[][] Trials()
    {
        double[][] trials = new double[(2 * Point.Length) + 1][];
        for (int i = 0; i < 2 * Point.Length; i++)
        {
            trials[i] = [.. Point];
            trials[i][i / 2] += i % 2 == 0 ? steps[i / 2] : -steps[i / 2];
        }

        trials[^1] = [.. Point.Zip(_pattern, (x, move) => x + move)];
        return trials;
    }

    /// <summary>Moves to the best trial, or else shortens the steps.</summary>
    public void Advance(ReadOnlySpan<double[]> trials, ReadOnlySpan<double> values, double negligible)
    {
        double[] best = Point;
        double centre = Value;
        double drop = 0;
        for (int i = 0; i < values.Length; i++)
        {
            drop = Math.Max(drop, centre - values[i]);
            if (values[i] > Value + negligible)
            {
                (best, Value) = (trials[i], values[i]);
            }
        }

        bool moves = Value > centre;
        for (int axis = 0; axis < best.Length; axis++)
        {
            _pattern[axis] = moves ? _pattern[axis] + (best[axis] - Point[axis]) : _pattern[axis] / Shrinking;
            steps[axis] /= moves ? 1 : Shrinking;
        }

        Point = best;
        IsDone = Headroom * (drop + (Value - centre)) <= Math.Max(moves ? Value : Math.Abs(Value), negligible);
    }

    private bool IsBeside(Climber other)
    {
        int axis = 0;
        while (axis < steps.Length && Math.Abs(other.Point[axis] - Point[axis]) <= steps[axis] / 2)
        {
            axis++;
        }

        return axis == steps.Length;
    }
}
