using System.Collections.Immutable;

namespace Mvga;

/// <summary>The result of Algorithm 1: polynomials ξᵢ whose rows A = L Q have Aᴴ A = I.</summary>
/// <remarks>Immutable. A matrix is given as a new array of its columns.</remarks>
public sealed class ReferenceBasis<T>
{
    private readonly double _negligible;

    internal ReferenceBasis(ReferenceStep[] steps, ReferenceRows<T> rows, Column<T>[] all, double negligible)
    {
        Steps = steps;
        Rows = rows;
        All = all;
        Kept = Array.FindAll(all, column => column.Kind != ColumnKind.Vanishing);
        _negligible = negligible;
    }

    /// <summary>The leading monomial of each column. One that vanishes with all its derivatives has none.</summary>
    public ImmutableArray<MultiIndex> Monomials => [.. Kept.Select(column => Steps[column.Step].Monomial)];

    /// <summary>The number of columns that L sees. It is that of the monomials unless there was a breakdown.</summary>
    public int Rank => Kept.Count(column => column.IsOrthonormal);

    internal ReferenceStep[] Steps { get; }

    internal ReferenceRows<T> Rows { get; }

    internal NumberKind<T> Numbers => Rows.Numbers;

    /// <summary>One for each monomial.</summary>
    internal Column<T>[] All { get; }

    /// <summary>The columns of Q.</summary>
    internal Column<T>[] Kept { get; }

    internal Func<Stacks<T>, T[][]>? StandIns { get; init; }

    /// <summary>The stacks of the ξᵢ at the nodes.</summary>
    public T[][] Q() => Array.ConvertAll(Kept, column => column.Q.ToArray());

    /// <summary>L Q. A column that L misses is zero.</summary>
    public T[][] A() => Array.ConvertAll(Kept, column => column.A.ToArray());

    /// <summary>The upper triangular R̃ of K = Q R̃.</summary>
    public T[][] RTilde() => [.. Kept.Select((column, i) => (T[])[.. column.R, .. Numbers.Zeros(Kept.Length - i - 1)])];

    /// <summary>Section 3.4, Algorithm 2: the stacks E of the ξᵢ at any points, up to any order, from R̃ alone.</summary>
    /// <param name="order">The highest order of a derivative.</param>
    /// <param name="columns">For each axis, the coordinates of all points.</param>
    public T[][] Evaluate(int order, params T[][] columns) =>
        Evaluate(new Stacks<T>(Numbers, ReferenceRows.Checked(Numbers, columns), order));

    /// <summary>Section 4.2: c = Aᴴ b, for the weighted data b. Exact rows then move c as little as will meet them.</summary>
    public ReferenceFit<T> Solve(T[] b)
    {
        ArgumentNullException.ThrowIfNull(b);
        Require.That(b.Length == Rows.Count, $"There are {b.Length} data values for {Rows.Count} rows.");
        Require.Finite(Array.ConvertAll(b, Numbers.Magnitude), "data value");
        T[] c = Project(b);
        MeetExactRows(c, b);
        return new ReferenceFit<T>(this, c);
    }

    /// <summary>The same for the data of the problem whose rows these are.</summary>
    public ReferenceFit<T> Solve(Observations data)
    {
        data.Problem.RequireNoBounds("The reference");
        Require.That(
            data.Problem.InnerProduct == Rows.Source,
            $"The data belongs to other operators, nodes or weights than the basis was made for."
        );
        T Weighted(double value, double weight) => Numbers.Multiply(Numbers.From(value), Numbers.From(weight));
        return Solve([.. data.Problem.Conditions.SelectMany(rows => rows.Data.Zip(rows.Weights, Weighted))]);
    }

    /// <summary>The polynomial Σ cᵢ ξᵢ, with one coefficient for each column.</summary>
    public ReferenceFit<T> Combine(IEnumerable<T> coefficients)
    {
        T[] c = [.. coefficients];
        Require.That(c.Length == Kept.Length, $"There are {c.Length} coefficients for {Kept.Length} columns.");
        Require.Finite(Array.ConvertAll(c, Numbers.Magnitude), "coefficient");
        return new ReferenceFit<T>(this, c);
    }

    /// <summary>Aᴴ b.</summary>
    internal T[] Project(T[] b) => Array.ConvertAll(Kept, column => Numbers.Dot(column.A, b));

    internal T[][] Evaluate(Stacks<T> stacks)
    {
        Require.SameDimension(stacks.X.Length, Rows.Stacks.X.Length);
        Require.Numbers((double)stacks.Length * Kept.Length, "The matrix E", "Use fewer points.");
        T[][]? standIns = StandIns?.Invoke(stacks);
        var e = new T[Steps.Length][];
        foreach (Column<T> column in Kept)
        {
            // Steps 1, 3 and 4.
            int i = column.Step;
            T[] w = Steps[i].Parents is [(int u, int s), ..]
                ? stacks.TimesCoordinate(u, e[s])
                : standIns?[i] ?? stacks.Monomial(Steps[i].Monomial);

            // Steps 5 and 6.
            for (int j = 0; j < column.R.Length - 1; j++)
            {
                Numbers.SubtractMultiple(w, column.R[j], e[Kept[j].Step]);
            }

            e[i] = Numbers.Divided(w, column.R[^1]);
        }

        return Array.ConvertAll(Kept, column => e[column.Step]);
    }

    /// <summary>
    /// Since Aᴴ A = I, the residual grows with the distance of c from Aᴴ b alone. So each exact row in turn moves c along
    /// the part of that row which is orthogonal to the earlier ones.
    /// </summary>
    private void MeetExactRows(T[] c, T[] b)
    {
        List<T[]> directions = [];
        foreach (int k in Enumerable.Range(0, b.Length).Where(k => Rows.IsExact[k]))
        {
            T[] row = Array.ConvertAll(Kept, column => Numbers.Conjugate(column.A[k]));
            T[] direction = [.. row];
            foreach (T[] earlier in directions.Concat(directions))
            {
                Numbers.SubtractMultiple(direction, Numbers.Dot(earlier, direction), earlier);
            }

            T miss = Numbers.Subtract(b[k], Numbers.Dot(row, c));
            if (Numbers.Length(direction) <= _negligible * Numbers.Length(row))
            {
                double size = Math.Max(Numbers.Length(b), Numbers.Length(c));
                Require.That(
                    Numbers.Magnitude(miss) <= _negligible * size,
                    $"Row {k} is exact, and no polynomial of the space meets it together with the exact rows before it."
                );
                continue;
            }

            T length = Numbers.Norm(direction);
            directions.Add(Numbers.Divided(direction, length));
            Numbers.AddMultiple(c, Numbers.Divide(miss, length), directions[^1]);
        }
    }
}
