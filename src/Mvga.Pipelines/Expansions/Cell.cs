namespace Mvga.Expansions;

/// <summary>A box along the axes, with local coordinates that run from −1 to 1 across it.</summary>
internal sealed record Cell(double[] Low, double[] High)
{
    public int Dimension => Low.Length;

    public double[] Middle => [.. Enumerable.Range(0, Dimension).Select(Center)];

    public static Cell Around(Shape shape) => new(shape.Tight.Bounds.Low, shape.Tight.Bounds.High);

    public static Cell Cube(int dimension) =>
        new([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);

    public double Center(int axis) => (Low[axis] / 2) + (High[axis] / 2);

    public double HalfWidth(int axis) => (High[axis] / 2) - (Low[axis] / 2);

    public double Local(int axis, double x) => (x - Center(axis)) / HalfWidth(axis);

    /// <summary>The coordinate at a local one. Rounding never takes it out of the cell.</summary>
    public double At(int axis, double t) => Math.Clamp(Center(axis) + (t * HalfWidth(axis)), Low[axis], High[axis]);

    public double[] At(double[] local) => [.. local.Select((t, axis) => At(axis, t))];

    public bool Contains(double[] point)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            if (point[axis] < Low[axis] || point[axis] > High[axis])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The lower half along an axis, and then the upper.</summary>
    public Cell[] Halves(int axis)
    {
        double[] upperStart = [.. Low];
        double[] lowerEnd = [.. High];
        upperStart[axis] = Center(axis);
        lowerEnd[axis] = Center(axis);
        return [new Cell(Low, lowerEnd), new Cell(upperStart, High)];
    }

    /// <summary>The cell with each side moved out by a share of its half-width.</summary>
    public Cell Enlarged(double share) =>
        new(
            [.. Low.Select((x, axis) => x - (share * HalfWidth(axis)))],
            [.. High.Select((x, axis) => x + (share * HalfWidth(axis)))]
        );

    /// <summary>Whether so many doubles lie across the cell that each half still holds distinct nodes.</summary>
    public bool CanHalve(int axis)
    {
        const double LeastRelativeWidth = 1e-12;
        return HalfWidth(axis) > LeastRelativeWidth * Math.Abs(Center(axis));
    }
}
