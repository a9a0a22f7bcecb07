using Mvga.Bases;

namespace Mvga.Assessment;

/// <summary>Cuts and joins conditions by their rows. What comes out is read by its terms, never by its operator.</summary>
internal static class ConditionRows
{
    /// <summary>Whether every row is the value itself, or one constant multiple of it.</summary>
    public static bool IsValues(this Condition condition) =>
        condition.Rows.Terms is [{ Derivative.Order: 0, PerNode: null, Constant: not 0 }];

    public static bool IsSlopes(this Condition condition) =>
        condition.Rows.Terms is [{ Derivative.Order: 1, PerNode: null, Constant: not 0 }];

    /// <summary>Conditions of one kind take the same derivatives, are all exact or not, and can be joined.</summary>
    public static (bool IsExact, int Order, string Derivatives, double Factor) Kind(this Condition condition)
    {
        RowBlock rows = condition.Rows;
        double factor = rows.Terms is [{ PerNode: null } only] ? only.Constant : 0;
        return (rows.IsExact, rows.Order, string.Concat(rows.Derivatives), factor);
    }

    /// <summary>How far any given slopes would carry a function over half the usual distance between its nodes.</summary>
    public static double Rise(IEnumerable<Condition> conditions, Box box, int nodes)
    {
        double OfSlopes(Condition rows) =>
            rows.IsSlopes() && rows.Rows.Terms is [var slope]
                ? rows.DataArray.Max(Math.Abs) * box.UnitOf(slope.Derivative) / Math.Abs(slope.Constant)
                : 0;

        return conditions.Max(OfSlopes) / Math.Pow(nodes, 1.0 / box.Dimension);
    }

    public static Condition RowsAt(this Condition condition, int[] indices)
    {
        double[]? Pick(double[]? values) => values is null ? null : Array.ConvertAll(indices, row => values[row]);

        RowBlock rows = condition.Rows with
        {
            Nodes = condition.Nodes.Subset(indices),
            Terms = Array.ConvertAll(condition.Rows.Terms, term => term with { PerNode = Pick(term.PerNode) }),
            Weights = Pick(condition.Rows.Weights),
        };
        return new Condition(rows, Pick(condition.DataArray)!, condition.Name);
    }

    /// <summary>Conditions that take the same derivatives, as one.</summary>
    public static Condition Joined(Condition[] conditions)
    {
        if (conditions.Length == 1)
        {
            return conditions[0];
        }

        RowBlock[] blocks = Array.ConvertAll(conditions, condition => condition.Rows);
        double[] Coordinates(int axis) => [.. blocks.SelectMany(rows => rows.Nodes.Columns[axis])];

        RowBlock first = blocks[0];
        bool hasWeights = Array.Exists(blocks, rows => rows.Weights is not null);
        RowBlock joined = first with
        {
            Nodes = new Nodes([.. Enumerable.Range(0, first.Nodes.Dimension).Select(Coordinates)]),
            Terms = [.. Enumerable.Range(0, first.Terms.Length).Select(term => JoinedTerm(blocks, term))],
            Weights = hasWeights ? ForAllRows(blocks, (rows, row) => rows.Weight(row)) : null,
        };
        return new Condition(joined, [.. conditions.SelectMany(condition => condition.DataArray)], conditions[0].Name);
    }

    /// <summary>The distinct nodes of some conditions in lexicographic order, and the node of each row.</summary>
    public static (Nodes Distinct, int[] NodeOfRow) NodesOf(IReadOnlyList<Condition> conditions)
    {
        Nodes all = conditions.Select(condition => condition.Nodes).Aggregate((left, right) => left.Concat(right));
        double[][] columns = all.Columns;
        int Compare(int left, int right)
        {
            int axis = 0;
            while (axis < columns.Length - 1 && columns[axis][left] == columns[axis][right])
            {
                axis++;
            }

            return columns[axis][left].CompareTo(columns[axis][right]);
        }

        int[] order = [.. Enumerable.Range(0, all.Count)];
        order.AsSpan().Sort(Compare);
        List<int> distinct = new(order.Length);
        int[] nodeOfRow = new int[order.Length];
        foreach (int row in order)
        {
            if (distinct.Count == 0 || Compare(distinct[^1], row) != 0)
            {
                distinct.Add(row);
            }

            nodeOfRow[row] = distinct.Count - 1;
        }

        return (all.Subset([.. distinct]), nodeOfRow);
    }

    /// <summary>
    /// A term keeps its constant coefficient if all blocks agree on it, and otherwise gets one for each row.
    /// </summary>
    private static BoundTerm JoinedTerm(RowBlock[] blocks, int index)
    {
        BoundTerm first = blocks[0].Terms[index];
        if (first.PerNode is null && Array.TrueForAll(blocks, rows => rows.Terms[index] == first))
        {
            return first;
        }

        return new BoundTerm(first.Derivative, 1, ForAllRows(blocks, (rows, row) => rows.Terms[index].At(row)));
    }

    private static double[] ForAllRows(RowBlock[] blocks, Func<RowBlock, int, double> entry) =>
        [.. blocks.SelectMany(rows => Enumerable.Range(0, rows.Count).Select(row => entry(rows, row)))];
}
