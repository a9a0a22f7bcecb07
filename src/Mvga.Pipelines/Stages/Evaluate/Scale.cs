using System.Globalization;

namespace Mvga.Stages.Evaluate;

/// <summary>The way from one of the user's quantities x inward to a model's coordinate u, and back outward.</summary>
/// <param name="Sign">0 where u = x. Otherwise x has this sign throughout, and u = ln |x|.</param>
internal readonly record struct Scale(int Sign)
{
    private const int DigitsOfDouble = 17;

    public static Scale Linear => default;

    public bool IsLog => Sign != 0;

    public AxisScale Kind => IsLog ? AxisScale.Logarithmic : AxisScale.Linear;

    /// <summary>Whether x has a coordinate at all.</summary>
    public bool Admits(double x) => !IsLog || Sign * x > 0;

    /// <summary>NaN if x is not admitted.</summary>
    public double Inward(double x)
    {
        if (!IsLog)
        {
            return x;
        }

        return Admits(x) ? Math.Log(Sign * x) : double.NaN;
    }

    public double Outward(double u) => IsLog ? Sign * Math.Exp(u) : u;

    /// <summary>dx/du.</summary>
    public double Rate(double x) => IsLog ? x : 1;

    /// <summary>The size of that.</summary>
    public double Stretch(double x) => Math.Abs(Rate(x));

    /// <summary>The shortest decimal that leads to a coordinate, so that a table's 1000 comes back as 1000.</summary>
    public double Original(double u)
    {
        double x = Outward(u);
        for (int digits = 1; IsLog && digits <= DigitsOfDouble; digits++)
        {
            string text = x.ToString($"G{digits}", CultureInfo.InvariantCulture);
            double rounded = double.Parse(text, CultureInfo.InvariantCulture);
            if (Inward(rounded) == u)
            {
                return rounded;
            }
        }

        return x;
    }
}
