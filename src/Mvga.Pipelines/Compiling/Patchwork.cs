using System.Runtime.CompilerServices;
using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>The patches of a compiled fit, and the way from a point to its patch.</summary>
/// <remarks>
/// A tree of halvings leads to the patches. An even grid over the domain's box spares most points the walk down that
/// tree and the test of membership: each of its cells knows where to start, and whether it lies wholly in the domain.
/// </remarks>
internal sealed class Patchwork
{
    /// <summary>The index that stands for no patch, where the fit itself must answer.</summary>
    public const int None = 0;

    /// <summary>The grid has at most 2¹² cells, which stay in the cache, and 2⁶ along an axis.</summary>
    private const int GridBits = 12;
    private const int AxisBits = 6;

    private readonly int _side;
    private readonly GridAxis[] _axes;
    private readonly GridCell[] _grid;

    public Patchwork(Shape shape, int root, Fork[] forks, Patch?[] patches, bool hasBreaks)
    {
        Shape = shape;
        Bounds = Cell.Around(shape);
        Root = root;
        Forks = forks;
        Patches = patches;

        IsOnePatch = root < 0 && shape.Covers(Bounds.Low, Bounds.High) == BoxCover.Whole;

        // Rounding may put a point in the next cell of the grid, which is harmless except across a break.
        int bits = IsOnePatch || hasBreaks ? 0 : Math.Min(AxisBits, GridBits / Bounds.Dimension);
        _side = 1 << bits;
        _axes = [.. Enumerable.Range(0, Bounds.Dimension).Select(AxisOf)];
        _grid = [.. Enumerable.Range(0, 1 << (bits * Bounds.Dimension)).Select(CellAt).Select(Describe)];
    }

    public Shape Shape { get; }

    public Cell Bounds { get; }

    /// <summary>The link to the whole box, as in a <see cref="Fork"/>.</summary>
    public int Root { get; }

    public Fork[] Forks { get; }

    /// <summary>Null at <see cref="None"/>, and nowhere else.</summary>
    public Patch?[] Patches { get; }

    /// <summary>Whether the domain is a box that one patch covers.</summary>
    public bool IsOnePatch { get; }

    /// <summary>The index of the patch for a point, which is <see cref="None"/> outside the domain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<double> point)
    {
        int index = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            ref readonly GridAxis along = ref _axes[axis];
            double x = point[axis];
            if (!(x >= along.Low && x <= along.High))
            {
                return None;
            }

            int step = double.ConvertToIntegerNative<int>((x - along.Low) * along.Density);
            index = (index * _side) + Math.Min(step, _side - 1);
        }

        GridCell cell = _grid[index];
        return cell.IsInside && cell.Link < 0 ? ~cell.Link : Search(cell, point);
    }

    /// <summary>For each index of a patch, the rows of the points that it serves.</summary>
    public int[][] Group(Nodes points)
    {
        double[][] columns = points.Columns;
        Span<double> point = stackalloc double[columns.Length];
        int[] owners = new int[points.Count];
        int[] counts = new int[Patches.Length];
        for (int row = 0; row < owners.Length; row++)
        {
            for (int axis = 0; axis < point.Length; axis++)
            {
                point[axis] = columns[axis][row];
            }

            owners[row] = Find(point);
            counts[owners[row]]++;
        }

        int[][] groups = Array.ConvertAll(counts, count => count == 0 ? [] : new int[count]);
        for (int row = owners.Length - 1; row >= 0; row--)
        {
            int owner = owners[row];
            counts[owner]--;
            groups[owner][counts[owner]] = row;
        }

        return groups;
    }

    private int Search(GridCell cell, ReadOnlySpan<double> point)
    {
        int link = cell.Link;
        while (link >= 0)
        {
            ref readonly Fork fork = ref Forks[link];
            link = point[fork.Axis] < fork.At ? fork.Below : fork.Above;
        }

        return cell.IsInside || Shape.Contains(point) ? ~link : None;
    }

    private GridAxis AxisOf(int axis) => new(Bounds.Low[axis], Bounds.High[axis], _side / 2.0 / Bounds.HalfWidth(axis));

    /// <summary>A cell of the grid, found by halving so that its sides are those of the tree to the bit.</summary>
    private Cell CellAt(int index)
    {
        Cell cell = Bounds;
        for (int axis = Bounds.Dimension - 1; axis >= 0; axis--)
        {
            for (int bit = _side / 2; bit > 0; bit /= 2)
            {
                cell = cell.Halves(axis)[index / bit % 2];
            }

            index /= _side;
        }

        return cell;
    }

    private GridCell Describe(Cell cell)
    {
        int link = Root;
        while (link >= 0 && _side > 1)
        {
            Fork fork = Forks[link];
            if (cell.Low[fork.Axis] < fork.At && fork.At < cell.High[fork.Axis])
            {
                break;
            }

            link = cell.Low[fork.Axis] < fork.At ? fork.Below : fork.Above;
        }

        return new GridCell(link, Shape.Covers(cell.Low, cell.High) == BoxCover.Whole);
    }

    /// <summary>The ends of an axis, and the cells for each unit of its length.</summary>
    private readonly record struct GridAxis(double Low, double High, double Density);

    private readonly record struct GridCell(int Link, bool IsInside);
}
