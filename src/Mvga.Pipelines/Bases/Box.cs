namespace Mvga.Bases;

/// <summary>The least and greatest coordinate of the nodes along each axis.</summary>
internal sealed record Box(double[] Low, double[] High)
{
    public int Dimension => Low.Length;

    public static Box Around(InnerProduct rows)
    {
        double[] low = new double[rows.Dimension];
        double[] high = new double[rows.Dimension];
        for (int axis = 0; axis < low.Length; axis++)
        {
            (low[axis], high[axis]) = rows.Range(axis);
        }

        return new Box(low, high);
    }

    public Box Union(Box other) => new([.. Low.Zip(other.Low, Math.Min)], [.. High.Zip(other.High, Math.Max)]);

    /// <summary>The largest absolute coordinate along an axis.</summary>
    public double Magnitude(int axis) => Math.Max(Math.Abs(Low[axis]), Math.Abs(High[axis]));

    public double Middle(int axis) => (Low[axis] / 2) + (High[axis] / 2);

    /// <summary>Half the range along an axis, or 1 where the nodes do not vary.</summary>
    public double Length(int axis) => High[axis] > Low[axis] ? (High[axis] / 2) - (Low[axis] / 2) : 1;

    /// <summary>The factor that makes a derivative free of the units of the axes.</summary>
    public double UnitOf(MultiIndex derivative)
    {
        double unit = 1;
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (derivative[axis] > 0)
            {
                unit *= Math.Pow(Length(axis), derivative[axis]);
            }
        }

        return unit;
    }
}
