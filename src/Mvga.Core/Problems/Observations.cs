namespace Mvga;

/// <summary>
/// The right-hand side b of a problem, from <see cref="Problem.Data"/>. It remembers which rows it belongs to, so that
/// it cannot be solved in the wrong basis.
/// </summary>
/// <remarks>Equal when the problems are. The default is refused.</remarks>
public readonly record struct Observations
{
    private readonly Problem _problem;

    internal Observations(Problem problem) => _problem = problem;

    /// <summary>The number of data values, which is the number of rows that are not bounds.</summary>
    public int Count => Problem.InnerProduct.RowCount;

    internal Problem Problem =>
        _problem == default ? throw Require.Uninitialized(nameof(Observations), "Problem.Data") : _problem;

    /// <summary>The vector b: each data value times its weight, condition after condition, without bounds.</summary>
    public double[] ToArray()
    {
        double[] b = new double[Count];
        int row = 0;
        foreach (Condition condition in Problem.WithoutBounds().Conditions)
        {
            for (int node = 0; node < condition.Rows.Count; node++)
            {
                b[row++] = condition.DataArray[node] * condition.Rows.Weight(node);
            }
        }

        return b;
    }

    /// <summary>The problem that the data belongs to.</summary>
    public override string ToString() => $"data of {_problem}";
}
