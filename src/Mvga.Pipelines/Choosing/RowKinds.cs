using Mvga.Bases;

namespace Mvga.Choosing;

/// <summary>Sorts the measured conditions by the derivatives that they take. Rows of one kind share a unit.</summary>
/// <remarks>Kind 0 is the leading one, usually the values. Errors are reported in its unit.</remarks>
internal sealed class RowKinds
{
    /// <summary>Fewer rows than this say too little of their own noise.</summary>
    public const int EnoughRows = 5;

    private readonly MultiIndex[][] _derivatives;

    private RowKinds(MultiIndex[][] derivatives) => _derivatives = derivatives;

    public int Count => _derivatives.Length;

    /// <summary>Whether the leading rows are of the function itself.</summary>
    public bool LeadsWithValues => _derivatives[0] is [{ Order: 0 }];

    /// <summary>Whether a condition is data to be fitted, and not a constraint or a bound.</summary>
    public static bool IsMeasured(Condition condition) =>
        !condition.IsExact && !condition.IsBound && condition.Nodes.Count > 0;

    public static RowKinds Of(Problem problem)
    {
        IEnumerable<MultiIndex[]> kinds = problem
            .Conditions.Where(IsMeasured)
            .GroupBy(condition => string.Concat(condition.Rows.Derivatives))
            .OrderBy(kind => kind.Sum(condition => (long)condition.Nodes.Count) < EnoughRows)
            .ThenBy(kind => kind.First().Rows.Order)
            .Select(kind => kind.First().Rows.Derivatives);
        return new RowKinds([.. kinds]);
    }

    /// <summary>The kind of a condition's rows; negative if they are not measured.</summary>
    public int KindOf(Condition condition)
    {
        MultiIndex[] own = condition.Rows.Derivatives;
        return IsMeasured(condition) ? Array.FindIndex(_derivatives, kind => kind.SequenceEqual(own)) : -1;
    }

    /// <summary>The median size of the weighted rows of a kind, with each axis measured in half its range.</summary>
    public double SizeOf(int kind, Problem problem, Box box)
    {
        List<double> sizes = [];
        double[] lengths = [.. Enumerable.Range(0, box.Dimension).Select(box.Length)];
        foreach (Condition condition in problem.Conditions.Where(condition => KindOf(condition) == kind))
        {
            Func<int, double> magnitude = condition.Rows.MagnitudeIn(lengths);
            for (int row = 0; row < condition.Nodes.Count; row++)
            {
                sizes.Add(condition.Rows.Weight(row) * magnitude(row));
            }
        }

        return Statistics.Quantile(sizes.Where(size => size > 0).DefaultIfEmpty(1), 0.5);
    }

    /// <summary>
    /// The problem with every kind of row as large as the leading one, whatever the units of the axes.
    /// </summary>
    public Problem Balance(Problem problem, Box box)
    {
        double[] sizes = [.. Enumerable.Range(0, Count).Select(kind => SizeOf(kind, problem, box))];
        return Reweigh(problem, Array.ConvertAll(sizes, size => sizes[0] / size));
    }

    /// <summary>The problem with the weights of each kind multiplied by a factor.</summary>
    public Problem Reweigh(Problem problem, double[] factors)
    {
        Condition Reweighed(Condition condition)
        {
            int kind = KindOf(condition);
            bool isChanged = kind >= 0 && factors[kind] != 1;
            return isChanged ? condition.WithWeights(condition.Weights.Select(old => old * factors[kind])) : condition;
        }

        return Problem.Of([.. problem.Conditions.Select(Reweighed)]);
    }
}
