using System.Numerics;
using Mvga.Expansions;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Outlines;

namespace Mvga.Compiling;

/// <summary>
/// Patches for a model with singular terms. It has poles and branch cuts outside its domain, so it is evaluated only
/// within: a cell that the boundary crosses is fitted by least squares on chords of the domain, and checked on others.
/// </summary>
internal sealed class SingularBuilder(Job job) : PatchworkBuilder(job)
{
    /// <summary>
    /// A cell that still fails at this share of the domain's size holds a corner, and is left to the fit.
    /// </summary>
    private const double SmallestShare = 1e-7;

    /// <summary>
    /// A corner leaves a few cells. So many mean that the tolerance is below the rounding of the fit.
    /// </summary>
    private const int MostCellsLeft = 400;

    /// <summary>A cut cell is fitted this far beyond its sides, so that a sliver of the domain has some body.</summary>
    private const double Overlap = 0.1;

    /// <summary>
    /// Where the points fill little of a cell, a penalty must keep the fit's rounding out of the coefficients. It costs
    /// about this share of the tolerance.
    /// </summary>
    private const double PenaltyShare = 0.01;

    private readonly int _degree = job.Shape.Dimension <= 2 ? 13 : 8;
    private readonly LowerSet _tensor = LowerSet.Tensor([
        .. Enumerable.Repeat(job.Shape.Dimension <= 2 ? 15 : 9, job.Shape.Dimension),
    ]);
    private readonly double[][] _probes =
    [
        .. Probes.Crowded(job.Shape.Dimension, 256),
        .. Probes.Corners(job.Shape.Dimension, 256),
    ];
    private LowerSet? _terms;
    private int _cellsLeft;

    protected override int Cover(Cell cell) => Cover(cell, depth: 0);

    private static int WidestAxis(Cell cell) => Enumerable.Range(0, cell.Dimension).MaxBy(cell.HalfWidth);

    /// <summary>Chebyshev points of the second kind, which include both ends.</summary>
    private static IEnumerable<double> Lobatto(int count) =>
        Enumerable.Range(0, count).Select(i => -double.CosPi(i / (count - 1.0)));

    private int Cover(Cell cell, int depth)
    {
        if (Coverage.IsProvedOutside(cell))
        {
            return ~Patchwork.None;
        }

        // Halving one axis seldom suffices, so a patch is tried once in a round of all axes.
        int axis = WidestAxis(cell);
        if (depth % cell.Dimension == 0)
        {
            if (Try(cell) is { } link)
            {
                return link;
            }

            if (cell.HalfWidth(axis) < SmallestShare * Bounds.HalfWidth(WidestAxis(Bounds)) || !cell.CanHalve(axis))
            {
                _cellsLeft++;
                return _cellsLeft <= MostCellsLeft ? ~Patchwork.None : throw Refusal(cell);
            }
        }

        return Split(cell, axis, half => Cover(half, depth + 1));
    }

    /// <summary>The link for a cell, or null if it must be halved.</summary>
    private int? Try(Cell cell)
    {
        if (Coverage.IsInside(cell))
        {
            var series = Series.Interpolating(Fit.Evaluate, _tensor, cell);
            return Checked(series, () => Array.ConvertAll(_probes, cell.At));
        }

        Cell around = cell.Enlarged(Overlap);
        double[][] boundary = Coverage.BoundaryPointsIn(around);
        double[][] points = OnChords(around, _degree + 1);
        if (points.Length + boundary.Length == 0)
        {
            return ~Patchwork.None;
        }

        Series? fitted = LeastSquares(around, points);
        return fitted is null
            ? null
            : Checked(fitted, () => [.. OnChords(cell.Enlarged(Overlap / 2), _degree + 3), .. boundary]);
    }

    private int? Checked(Series series, Func<double[][]> probes)
    {
        Patch? patch = Patch.For(series.Truncated(TruncationShare * Tolerance));
        return patch is not null && Passes(ErrorOf(patch, [.. probes(), .. NearCorners(series.Cell)]))
            ? Keep(patch)
            : null;
    }

    /// <summary>Rings of points that close in on each singular corner in a cell, where the error has a cusp.</summary>
    private IEnumerable<double[]> NearCorners(Cell cell)
    {
        const int Rings = 12;
        const int Spokes = 16;

        IEnumerable<double[]> Around(Complex corner)
        {
            for (int i = 0; i < Rings * Spokes; i++)
            {
                double radius = Math.ScaleB(cell.HalfWidth(0), -2 * (1 + (i / Spokes)));
                yield return (corner + Complex.FromPolarCoordinates(radius, Math.Tau * i / Spokes)).ToPoint();
            }
        }

        IEnumerable<Complex> corners = SingularCorners
            .Of(Fit.Model.Family)
            .Where(corner => cell.Contains(corner.ToPoint()));
        return corners.SelectMany(Around).Where(point => cell.Contains(point) && Shape.Contains(point));
    }

    /// <summary>The series that best fits the model at the points, or null if even there it misses.</summary>
    private Series? LeastSquares(Cell cell, double[][] points)
    {
        _terms ??= LowerSet.TotalDegree(cell.Dimension, _degree);
        if (points.Length == 0)
        {
            return null;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block matrix = Scratch.Take(points.Length + _terms.Count, _terms.Count).Clear();
        for (int row = 0; row < points.Length; row++)
        {
            double[] products = Series.Products(_terms, cell, points[row]);
            for (int term = 0; term < products.Length; term++)
            {
                matrix[row, term] = products[term];
            }
        }

        double[] values = Fit.Evaluate(Nodes.Of(cell.Dimension, points));
        double penalty = PenaltyShare * Tolerance / (Tolerance + values.Max(Math.Abs));

        // The penalty grows with the degree, as the coefficients of a smooth function fall.
        for (int term = 0; term < _terms.Count; term++)
        {
            matrix[points.Length + term, term] = Math.ScaleB(penalty, _terms.Terms[term].Order);
        }

        Block data = Block.ColumnOf([.. values, .. new double[_terms.Count]]);
        double[] coefficients = HouseholderQr.Factor(matrix, Workers.Serial).Solve(data).Column(0).ToArray();
        var series = new Series(_terms, cell, coefficients);
        return Passes(Probes.LargestDifference(values, Array.ConvertAll(points, series.At))) ? series : null;
    }

    /// <summary>
    /// Points of the domain in a cell, on a grid of lines along each axis, with the ends of each chord.
    /// </summary>
    private double[][] OnChords(Cell cell, int side)
    {
        // Even a short chord needs a few points, to show how the model bends across a thin part.
        const int LeastOnChord = 5;

        List<double[]> points = [];
        for (int axis = 0; axis < cell.Dimension; axis++)
        {
            double[] step = new double[cell.Dimension];
            step[axis] = cell.High[axis] - cell.Low[axis];
            foreach (double[] start in LineStarts(cell, axis, side))
            {
                foreach ((double from, double to) in Chords.Of(Shape, start, step))
                {
                    int count = Math.Max(LeastOnChord, (int)Math.Ceiling(side * Math.Sqrt(to - from)));
                    IEnumerable<double> places = Lobatto(count).Select(t => from + ((to - from) * (1 + t) / 2));
                    points.AddRange(places.Select(place => Vectors.Add(start, place, step)));
                }
            }
        }

        return [.. points];
    }

    private static List<double[]> LineStarts(Cell cell, int along, int side)
    {
        List<double[]> starts =
        [
            [],
        ];
        for (int axis = 0; axis < cell.Dimension; axis++)
        {
            double[] coordinates = axis == along ? [cell.Low[axis]] : [.. Lobatto(side).Select(t => cell.At(axis, t))];
            starts = [.. starts.SelectMany(start => coordinates.Select(x => (double[])[.. start, x]))];
        }

        return starts;
    }
}
