using System.Numerics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Assessment.Swings;

/// <summary>The range of the values in the data, without weights: the yardstick of a swing.</summary>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value.</param>
/// <param name="Rise">By how much any given derivative makes the value change from one node to the next.</param>
internal readonly record struct DataRange(double Low, double High, double Rise)
{
    /// <summary>Values that differ by less than this fraction of their size count as constant.</summary>
    private const double Constant = 1e-8;

    /// <summary>
    /// An arch between two nodes is a quarter of its rise high. Past that, the values miss what the fit does.
    /// </summary>
    private const double MostlyDerivatives = 4;

    public static DataRange Empty { get; } = new(double.PositiveInfinity, double.NegativeInfinity, 0);

    /// <summary>The unit in which swings are measured. It is 0 only if there are no values, or all are 0.</summary>
    public double Spread
    {
        get
        {
            if (Low > High)
            {
                return 0;
            }

            double size = Math.Max(Math.Abs(Low), Math.Abs(High));
            double spread = Rise > MostlyDerivatives * (High - Low) ? Rise : High - Low;
            return Math.Max(spread, Constant * size);
        }
    }

    /// <summary>Whether some rows are values, perhaps times a constant.</summary>
    public static bool AreValues(RowBlock rows) =>
        rows.Terms is [{ Derivative.Order: 0, PerNode: null, Constant: not 0 }];

    /// <summary>The range of some conditions whose nodes lie in a box.</summary>
    public static DataRange Of(Problem problem, Box box)
    {
        DataRange range = OfValues(problem);
        double typicalRise = 0;
        foreach (Condition condition in problem.Conditions)
        {
            if (condition.Nodes.Count > 0 && condition.Rows.Terms is [{ Derivative.Order: > 0, PerNode: null } term])
            {
                double spacing = 2 / Math.Pow(condition.Nodes.Count, 1.0 / box.Dimension);
                double step = box.UnitOf(term.Derivative) * Math.Pow(spacing, term.Derivative.Order);
                double risePerUnit = step / Math.Abs(term.Constant);
                Block slopes = Block.ColumnOf(condition.DataArray);
                range = range with { Rise = double.MaxNumber(range.Rise, risePerUnit * slopes.Largest()) };
                typicalRise = double.MaxNumber(typicalRise, risePerUnit * TypicalSizeOf(condition.DataArray));
            }
        }

        // The more values there are, the less likely it is that they miss what a steep or noisy slope suggests.
        long values = 0;
        foreach (Condition condition in problem.Conditions)
        {
            values += AreValues(condition.Rows) ? condition.Nodes.Count : 0;
        }

        bool valuesSuffice = values > 0 && typicalRise <= values * (range.High - range.Low);
        return valuesSuffice ? range with { Rise = 0 } : range;
    }

    /// <summary>The range of the values alone, which can be gathered chunk by chunk.</summary>
    public static DataRange OfValues(Problem problem)
    {
        DataRange range = Empty;
        foreach (Condition condition in problem.Conditions)
        {
            if (condition.Nodes.Count > 0 && AreValues(condition.Rows))
            {
                DataRange data = Empty.Including(condition.DataArray);
                double factor = condition.Rows.Terms[0].Constant;
                range = range.Including(data.Low / factor).Including(data.High / factor);
            }
        }

        return range;
    }

    public DataRange Including(double value) => new(Math.Min(Low, value), Math.Max(High, value), Rise);

    public DataRange Including(ReadOnlySpan<double> values)
    {
        var lows = new Vector<double>(Low);
        var highs = new Vector<double>(High);
        for (; values.Length >= Vector<double>.Count; values = values[Vector<double>.Count..])
        {
            lows = Vector.MinNative(lows, new Vector<double>(values));
            highs = Vector.MaxNative(highs, new Vector<double>(values));
        }

        DataRange range = this;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            range = range.Union(new DataRange(lows[lane], highs[lane], 0));
        }

        foreach (double value in values)
        {
            range = range.Including(value);
        }

        return range;
    }

    public DataRange Union(DataRange other) =>
        new(Math.Min(Low, other.Low), Math.Max(High, other.High), Math.Max(Rise, other.Rise));

    /// <summary>How far a value lies outside the range, in units of the spread. It is negative inside.</summary>
    public double Overshoot(double value) => Math.Max(Low - value, value - High) / Spread;

    /// <summary>The root mean square of some slopes without the largest few, which may be wrong readings.</summary>
    private static double TypicalSizeOf(double[] slopes)
    {
        const int SampleSize = 64;
        const int SlopesPerStray = 6;
        double[] sizes = Array.ConvertAll(StratifiedSample.Of(slopes.Length, SampleSize), row => Math.Abs(slopes[row]));
        Array.Sort(sizes);
        double[] kept = sizes[..^(sizes.Length / SlopesPerStray)];
        return Block.ColumnOf(kept).SafeNorm() / Math.Sqrt(kept.Length);
    }
}
