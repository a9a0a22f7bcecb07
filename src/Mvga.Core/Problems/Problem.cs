using System.Collections.Immutable;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Mvga;

/// <summary>Conditions taken together. Their rows, in order, make one least-squares problem.</summary>
/// <remarks>Equal when the conditions are, in order. The default is refused.</remarks>
public readonly record struct Problem
{
    private readonly Condition[]? _conditions;

    private Problem(Condition[] conditions) => _conditions = conditions;

    /// <summary>The conditions, in the order given; reports follow it.</summary>
    public ImmutableArray<Condition> Conditions => ImmutableCollectionsMarshal.AsImmutableArray(Items);

    /// <summary>The number of coordinates of every node.</summary>
    public int Dimension => Items[0].Nodes.Dimension;

    /// <summary>The number of rows: one for each node of each condition.</summary>
    public int RowCount => Items.Sum(condition => condition.Rows.Count);

    /// <summary>The operators, nodes and weights without the data: all that the orthogonalize stage needs.</summary>
    /// <remarks>Bounds are no part of it, so one basis serves with any bounds or with none.</remarks>
    public InnerProduct InnerProduct => new(Array.ConvertAll(WithoutBounds().Items, condition => condition.Rows));

    /// <summary>The right-hand side: what the solve stage needs besides the basis.</summary>
    public Observations Data => new(this);

    internal int ExactRowCount => Conditions.Where(condition => condition.IsExact).Sum(exact => exact.Nodes.Count);

    internal bool HasBounds => Array.Exists(Items, condition => condition.IsBound);

    private Condition[] Items => _conditions ?? throw Require.Uninitialized(nameof(Problem), "Problem.Of");

    /// <summary>Joins conditions of one dimension. At least one of them must have a node.</summary>
    public static Problem Of(params Condition[] conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        Condition[] copy = [.. conditions];
        long rows = 0;
        for (int i = 0; i < copy.Length; i++)
        {
            Require.That(
                copy[i].Nodes.Dimension == copy[0].Nodes.Dimension,
                $"Condition {i} has nodes of dimension {copy[i].Nodes.Dimension}, "
                    + $"but condition 0 has dimension {copy[0].Nodes.Dimension}."
            );
            rows += copy[i].Nodes.Count;
        }

        Require.That(
            rows > 0,
            $"The problem is empty: its {copy.Length} conditions have 0 nodes, and it needs at least 1."
        );
        Require.That(
            rows <= Array.MaxLength,
            $"The problem has {rows:N0} rows; the limit is {Array.MaxLength:N0}. "
                + $"Give it in chunks to Pipeline.FitStream."
        );
        return new Problem(copy);
    }

    /// <summary>The Hermite problem that asks for every derivative of a stack, with one condition for each.</summary>
    public static Problem Hermite(DerivativeStack stack) =>
        Of([
            .. stack.Derivatives.Select(derivative =>
                Condition.Of(Operator.Derivative(derivative), stack.Nodes, stack[derivative])
            ),
        ]);

    /// <summary>This problem with further conditions after its own.</summary>
    public Problem And(params Condition[] conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        return Of([.. Items, .. conditions]);
    }

    /// <summary>
    /// Rescales the weights so that values and derivatives count alike, and the fit does not depend on the units of the
    /// axes.
    /// </summary>
    /// <remarks>
    /// Each row is divided by the size that its operator has when every axis is measured in its own length: a row of
    /// ∂/∂x is multiplied by the length of x.
    /// </remarks>
    /// <param name="lengths">
    /// A positive length for each axis. With none given, each is half the range of the nodes, or 1 for an axis that
    /// never varies. Chunks of one stream must all use the same lengths.
    /// </param>
    public Problem Balanced(params double[] lengths)
    {
        double[] units = Require.FiniteCopy(lengths, "length");
        if (units.Length == 0)
        {
            units = InnerProduct.HalfRanges();
        }

        Require.That(units.Length == Dimension, $"There are {units.Length} lengths for {Dimension} axes.");
        Require.That(
            units.Min() > 0,
            $"The length of axis {Array.IndexOf(units, units.Min())} is {units.Min()}; it must be above 0."
        );
        return new Problem(Array.ConvertAll(Items, condition => InUnits(condition, units)));
    }

    /// <inheritdoc/>
    public bool Equals(Problem other) => Content.Equal(_conditions, other._conditions);

    /// <inheritdoc/>
    public override int GetHashCode() => Content.Hash(_conditions);

    /// <summary>The size of the problem and the names of its first conditions.</summary>
    public override string ToString()
    {
        const int MostNamed = 6;
        if (_conditions is null)
        {
            return "no problem";
        }

        string names = string.Join("; ", _conditions.Take(MostNamed).Select(condition => condition.Name));
        string more = _conditions.Length > MostNamed ? "; …" : "";
        return Invariant($"{RowCount} rows in {Dimension}-D: {names}{more}");
    }

    /// <summary>
    /// The equations alone. An empty condition stands for each bound, so that all keep their positions.
    /// </summary>
    internal Problem WithoutBounds()
    {
        if (!HasBounds)
        {
            return this;
        }

        var empty = Condition.Values(Items[0].Nodes.Subset([]), []);
        var equations = new Problem(Array.ConvertAll(Items, condition => condition.IsBound ? empty : condition));
        Require.That(
            equations.RowCount > 0,
            $"The problem has only bounds, and so nothing to fit. Add a condition with data."
        );
        return equations;
    }

    /// <summary>The guard of a workflow that would otherwise ignore a bound, or take it for data.</summary>
    /// <param name="workflow">The subject of the message, such as "A streamed fit".</param>
    internal void RequireNoBounds(string workflow)
    {
        int index = Array.FindIndex(Items, condition => condition.IsBound);
        Require.That(
            index < 0,
            $"{workflow} does not support bounds, and condition {index} ({Items[index].Name}) is one. "
                + $"Use Pipeline.Fit with a degree, or leave the bound out."
        );
    }

    private static Condition InUnits(Condition condition, double[] lengths)
    {
        double[] magnitudes = condition.Rows.MagnitudesIn(lengths);
        double[] weights = new double[magnitudes.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            double magnitude = magnitudes[row] > 0 ? magnitudes[row] : 1;
            weights[row] = condition.Rows.Weight(row) / magnitude;
        }

        return condition.WithWeights(weights);
    }
}
