namespace Mvga.Selection;

/// <summary>The number of levels of each input, which limits its powers. They are counted when first needed.</summary>
internal sealed class FactorLevels(Problem problem)
{
    private int[]? _levels;

    /// <summary>
    /// The terms of a degree without the powers that a factor has too few levels for, if those are all it lacks.
    /// </summary>
    /// <remarks>
    /// They give the same fit at the nodes, and the one between the levels that a designer of experiments expects.
    /// </remarks>
    /// <param name="degree">A total degree.</param>
    /// <param name="rank">How many of its terms the nodes determine.</param>
    public PolynomialSpace? SpaceWithin(int degree, int rank)
    {
        IEnumerable<int> axes = Enumerable.Range(0, problem.Dimension);
        int[] levels = _levels ??= [.. axes.Select(LevelsAlong)];
        PolynomialSpace trimmed = PolynomialSpace
            .TotalDegree(problem.Dimension, degree)
            .Where(term => axes.All(axis => term[axis] < levels[axis]));

        // An input that never varies is more likely a mistake than a factor, and should get its warning.
        return levels.Min() > 1 && trimmed.Size == rank ? trimmed : null;
    }

    /// <summary>
    /// The number of distinct coordinates along an axis. Each order of derivative there counts them again.
    /// </summary>
    private int LevelsAlong(int axis)
    {
        HashSet<(double Coordinate, int Order)> levels = [];
        foreach (RowBlock rows in problem.InnerProduct.Blocks)
        {
            int order = rows.Terms.Length == 0 ? 0 : rows.Terms.Max(term => term.Derivative[axis]);
            levels.UnionWith(rows.Nodes.Columns[axis].Select(coordinate => (coordinate, order)));
        }

        return levels.Count;
    }
}
