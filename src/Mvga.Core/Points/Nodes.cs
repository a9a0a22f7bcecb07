using static System.FormattableString;

namespace Mvga;

/// <summary>
/// An ordered set of points with finite coordinates, in any dimension. It may be empty, and points may repeat.
/// </summary>
/// <remarks>Holds its own copy of the coordinates. Equal when they are, in order. The default is refused.</remarks>
public readonly record struct Nodes
{
    private readonly double[][]? _columns;

    /// <summary>Takes ownership of columns that are known to be finite and equally long.</summary>
    internal Nodes(double[][] columns) => _columns = columns;

    /// <summary>The number of points.</summary>
    public int Count => Columns[0].Length;

    /// <summary>The number of coordinates of each point.</summary>
    public int Dimension => Columns.Length;

    internal double[][] Columns =>
        _columns ?? throw Require.Uninitialized(nameof(Nodes), "Nodes.FromColumns or FromRows");

    /// <summary>One coordinate of one point, both counted from 0.</summary>
    public double this[int node, int axis]
    {
        get
        {
            Require.Index(node, Count, "node");
            Require.Axis(axis, Dimension);
            return Columns[axis][node];
        }
    }

    /// <summary>Points given as one array for each axis: <c>FromColumns(x, y)</c>.</summary>
    public static Nodes FromColumns(params double[][] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Require.Dimension(columns.Length);
        double[][] copy = new double[columns.Length][];
        for (int axis = 0; axis < copy.Length; axis++)
        {
            Require.That(columns[axis] is not null, $"Column {axis} is null.");
            copy[axis] = [.. columns[axis]];
            Require.That(
                copy[axis].Length == copy[0].Length,
                $"Column {axis} has {copy[axis].Length} coordinates, but column 0 has {copy[0].Length}."
            );
        }

        return Checked(copy);
    }

    /// <summary>
    /// Points given as one array for each point. There must be at least one, which sets the dimension.
    /// </summary>
    public static Nodes FromRows(double[][] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Require.That(
            rows.Length > 0,
            $"There are 0 rows, so the dimension is unknown. Make empty nodes with FromColumns."
        );
        int dimension = rows[0]?.Length ?? 0;
        Require.Dimension(dimension);
        double[][] columns = [.. Enumerable.Range(0, dimension).Select(_ => new double[rows.Length])];
        for (int node = 0; node < rows.Length; node++)
        {
            double[] row = rows[node] ?? [];
            Require.That(
                row.Length == dimension,
                $"Row {node} has {row.Length} coordinates, but row 0 has {dimension}."
            );
            for (int axis = 0; axis < dimension; axis++)
            {
                columns[axis][node] = row[axis];
            }
        }

        return Checked(columns);
    }

    /// <summary>The coordinates of one point, in a new array.</summary>
    public double[] Row(int node)
    {
        Require.Index(node, Count, "node");
        double[] point = new double[Dimension];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Columns[axis][node];
        }

        return point;
    }

    /// <summary>One coordinate of every point, in a new array.</summary>
    public double[] Column(int axis)
    {
        Require.Axis(axis, Dimension);
        return [.. Columns[axis]];
    }

    /// <summary>A new array for each point: the inverse of <see cref="FromRows"/>.</summary>
    public double[][] ToRows() => [.. Enumerable.Range(0, Count).Select(Row)];

    /// <summary>The value of a function at each point, in order. The function gets a fresh array each time.</summary>
    public double[] Sample(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double[] values = new double[Count];
        for (int node = 0; node < values.Length; node++)
        {
            values[node] = function(Row(node));
        }

        return values;
    }

    /// <summary>
    /// The image of each point under a function, which may change the dimension. There must be at least one point.
    /// </summary>
    public Nodes Map(Func<double[], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double[][] images = new double[Count][];
        for (int node = 0; node < images.Length; node++)
        {
            // The function may hand out the same array each time.
            double[] image = function(Row(node)) ?? [];
            images[node] = [.. image];
        }

        return FromRows(images);
    }

    /// <summary>The points that pass a test, in order.</summary>
    public Nodes Where(Func<double[], bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        Nodes all = this;
        return Subset([.. Enumerable.Range(0, Count).Where(node => predicate(all.Row(node)))]);
    }

    /// <summary>The points at these positions, in the order given; a position may repeat.</summary>
    public Nodes Subset(int[] indices)
    {
        ArgumentNullException.ThrowIfNull(indices);
        int count = Count;
        foreach (int node in indices)
        {
            Require.Index(node, count, "node");
        }

        return new Nodes(Array.ConvertAll(Columns, Pick));

        double[] Pick(double[] column) => Array.ConvertAll(indices, node => column[node]);
    }

    /// <summary>These points followed by the others.</summary>
    public Nodes Concat(Nodes others)
    {
        Require.That(
            others.Dimension == Dimension,
            $"Nodes of dimension {others.Dimension} cannot follow nodes of dimension {Dimension}."
        );
        double[][] joined = new double[Dimension][];
        for (int axis = 0; axis < joined.Length; axis++)
        {
            joined[axis] = [.. Columns[axis], .. others.Columns[axis]];
        }

        return new Nodes(joined);
    }

    /// <inheritdoc/>
    public bool Equals(Nodes other) => Content.EqualColumns(_columns, other._columns);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(_columns?.Length, Content.Hash(_columns?[0]), Content.Hash(_columns?[^1]));

    /// <summary>The count and dimension, such as "120 nodes in 2-D".</summary>
    public override string ToString()
    {
        if (_columns is null)
        {
            return "no nodes";
        }

        string noun = Count == 1 ? "node" : "nodes";
        return Invariant($"{Count} {noun} in {Dimension}-D");
    }

    /// <summary>Like <see cref="FromRows"/>, but there may be no rows.</summary>
    internal static Nodes Of(int dimension, IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        return all.Length > 0 ? FromRows(all) : new Nodes([.. Enumerable.Repeat<double[]>([], dimension)]);
    }

    private static Nodes Checked(double[][] columns)
    {
        for (int axis = 0; axis < columns.Length; axis++)
        {
            int node = Array.FindIndex(columns[axis], x => !double.IsFinite(x));
            Require.That(
                node < 0,
                $"Node {node} has coordinate {columns[axis][node]} on axis {axis}; coordinates must be finite."
            );
        }

        return new Nodes(columns);
    }
}
