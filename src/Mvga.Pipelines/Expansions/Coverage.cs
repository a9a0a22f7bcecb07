namespace Mvga.Expansions;

/// <summary>
/// Tells which cells have to do with a shape: by proof where the shape can give one, and else by sampling.
/// </summary>
internal sealed class Coverage(Shape shape)
{
    /// <summary>Points on each part of the boundary, by which a cell finds features that are small beside it.</summary>
    private const int BoundaryCount = 4096;

    /// <summary>A cell that only touches the shape counts, for the sake of points that round to its side.</summary>
    private const double Touching = 1e-6;

    /// <summary>How far around a cell to look for the shape, and at how many points.</summary>
    private const double Surroundings = 0.25;
    private const int ProbeCount = 128;

    private readonly double[][] _probes = Probes.Crowded(shape.Dimension, ProbeCount);
    private double[][]? _boundary;

    public bool IsInside(Cell cell) => shape.Covers(cell.Low, cell.High) == BoxCover.Whole;

    public bool IsProvedOutside(Cell cell)
    {
        Cell around = cell.Enlarged(Touching);
        return shape.Covers(around.Low, around.High) == BoxCover.None;
    }

    /// <summary>
    /// Whether the shape may reach into a cell. Beyond three dimensions, samples are too sparse to deny it.
    /// </summary>
    public bool MayMeet(Cell cell)
    {
        if (IsProvedOutside(cell))
        {
            return false;
        }

        Cell around = cell.Enlarged(Surroundings);
        return shape.Dimension > 3
            || _probes.Select(around.At).Any(shape.Contains)
            || BoundaryPointsIn(around).Length > 0;
    }

    public double[][] BoundaryPointsIn(Cell cell)
    {
        _boundary ??= DomainSample.OnBoundary(shape, BoundaryCount);
        return Array.FindAll(_boundary, cell.Contains);
    }
}
