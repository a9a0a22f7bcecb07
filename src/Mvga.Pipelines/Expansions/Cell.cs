using Mvga.Stages.Evaluate;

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

    /// <summary>It is 0 along an axis on which the cell is a single point.</summary>
    public double Local(int axis, double x) => HalfWidth(axis) > 0 ? (x - Center(axis)) / HalfWidth(axis) : 0;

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

    /// <summary>The parts of an interval between some breaks. Each break belongs to the part on its right.</summary>
    public Cell[] CutAt(double[] breaks)
    {
        double[] within = Array.FindAll(breaks, at => at > Low[0] && at <= High[0]);
        IEnumerable<double> ends = within.Select(Math.BitDecrement).Append(High[0]);
        return within.Length == 0
            ? [this]
            : [.. within.Prepend(Low[0]).Zip(ends, (from, to) => new Cell([from], [to]))];
    }

    /// <summary>The same cell in a model's coordinates.</summary>
    public Cell Inward(Scales scales) => Between(scales.Inward(Low), scales.Inward(High));

    /// <summary>The same cell in the user's.</summary>
    public Cell Outward(Scales scales) => Between(scales.Outward(Low), scales.Outward(High));

    /// <summary>The point of this cell that has some coordinates in a model. The sides come back exactly.</summary>
    public double[] PointAt(double[] coordinates, Scales scales)
    {
        double Along(double u, int axis)
        {
            Scale scale = scales.Inputs[axis];
            double[] sides = [Low[axis], High[axis]];
            return sides.FirstOrDefault(x => scale.Inward(x) == u, Math.Clamp(scale.Outward(u), sides[0], sides[1]));
        }

        return [.. coordinates.Select(Along)];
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

    private static Cell Between(double[] one, double[] other) =>
        new([.. one.Zip(other, Math.Min)], [.. one.Zip(other, Math.Max)]);
}
