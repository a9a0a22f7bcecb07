namespace Mvga;

/// <summary>Algorithm 1, the fitting stage. Comments give the paper's step numbers.</summary>
/// <param name="steps">The monomials and their parents.</param>
/// <param name="rows">L.</param>
/// <param name="negligible">The paper tests for an exact zero, which rounding never gives.</param>
internal sealed class Arnoldi<T>(ReferenceStep[] steps, ReferenceRows<T> rows, double negligible)
{
    /// <summary>A stack is not what was orthogonalized, so its errors are this much larger than those of its rows.</summary>
    private const double StackErrors = 1e3;

    private readonly NumberKind<T> _numbers = rows.Numbers;
    private readonly List<Column<T>> _kept = [];

    /// <summary>Stacks of functions, as large as the constant 1, that stand in for the monomials; or null.</summary>
    public Func<Stacks<T>, T[][]>? StandIns { get; init; }

    public ReferenceBasis<T> Run(Action<int>? progress)
    {
        Stacks<T> stacks = rows.Stacks;
        Require.That(steps.Length > 0, $"There are 0 steps, and a basis needs at least 1.");
        Require.SameDimension(stacks.X.Length, steps[0].Monomial.Dimension);
        T[][]? standIns = StandIns?.Invoke(stacks);
        double largestEntry = rows
            .Entries.Select(entry => _numbers.Magnitude(entry.Coefficient))
            .DefaultIfEmpty()
            .Max();
        List<Column<T>> all = [];
        foreach ((int i, ReferenceStep step) in steps.Index())
        {
            progress?.Invoke(i);
            if (step.Parents.Any(parent => all[parent.Index].Kind == ColumnKind.Vanishing))
            {
                // A multiple of a polynomial that vanishes with all its derivatives vanishes too.
                all.Add(new Column<T>(i, ColumnKind.Vanishing, Q: [], A: [], R: []));
            }
            else if (step.Parents is [(int u, int s), ..])
            {
                // Steps 6 and 7. Rounding errors reach the rows in proportion to how large L could make Xᵤ qₛ.
                double reach = stacks.X[u].Max(_numbers.Magnitude) * (all[s].IsOrthonormal ? 1 : largestEntry);
                all.Add(Orthogonalize(i, stacks.TimesCoordinate(u, all[s].Q), reach, leastStack: 0));
            }
            else if (standIns is null)
            {
                // Steps 2 to 4, and Gram–Schmidt as in section 3.2 for any other monomial without a parent.
                all.Add(Orthogonalize(i, stacks.Monomial(step.Monomial), leastRows: 0, leastStack: 0));
            }
            else
            {
                all.Add(Orthogonalize(i, standIns[i], rows.SizeOf(stacks.One()), Math.Sqrt(stacks.NodeCount)));
            }
        }

        return new ReferenceBasis<T>(steps, rows, [.. all], negligible) { StandIns = StandIns };
    }

    /// <summary>Steps 8 to 18, on the candidate q, which counts as no smaller than the two sizes given.</summary>
    private Column<T> Orthogonalize(int i, T[] q, double leastRows, double leastStack)
    {
        double sizeInRows = Math.Max(rows.SizeOf(q), leastRows);
        double sizeInStack = Math.Max(_numbers.Length(q), leastStack);
        Require.That(
            double.IsFinite(sizeInRows + sizeInStack),
            $"The reference overflows on these nodes, weights and coefficients. Rescale them."
        );

        // Steps 8 to 12: classical Gram–Schmidt, twice.
        T[] r = _numbers.Zeros(_kept.Count);
        for (int pass = 0; pass < 2; pass++)
        {
            T[] lq = rows.Apply(q);
            T[] s = [.. _kept.Select(column => _numbers.Dot(column.A, lq))];
            for (int j = 0; j < s.Length; j++)
            {
                _numbers.SubtractMultiple(q, s[j], _kept[j].Q);
            }

            _numbers.AddMultiple(r, _numbers.From(1), s);
        }

        // Steps 16 and 17.
        T[] a = rows.Apply(q);
        if (_numbers.Length(a) > negligible * sizeInRows)
        {
            T norm = _numbers.Norm(a);
            return Keep(
                new(i, ColumnKind.Orthonormal, _numbers.Divided(q, norm), _numbers.Divided(a, norm), [.. r, norm])
            );
        }

        // Steps 13 and 14: a breakdown, after which the paper stops and this goes on.
        if (_kept.Count > 0 && _numbers.Length(q) <= StackErrors * negligible * sizeInStack)
        {
            return new(i, ColumnKind.Vanishing, Q: [], A: [], [.. r, _numbers.From(sizeInStack > 0 ? sizeInStack : 1)]);
        }

        T length = _numbers.Length(q) > 0 ? _numbers.Norm(q) : _numbers.From(1);
        return Keep(new(i, ColumnKind.Silent, _numbers.Divided(q, length), _numbers.Zeros(a.Length), [.. r, length]));
    }

    private Column<T> Keep(Column<T> column)
    {
        _kept.Add(column);
        return column;
    }
}

/// <summary>What Algorithm 1 made of one monomial.</summary>
/// <param name="Step">The position i of the monomial.</param>
/// <param name="Kind">Whether it met a breakdown, and of which kind.</param>
/// <param name="Q">The column of Q: a whole stack.</param>
/// <param name="A">L times that.</param>
/// <param name="R">The column of R̃, down to the diagonal; empty if the monomial was passed over.</param>
internal sealed record Column<T>(int Step, ColumnKind Kind, T[] Q, T[] A, T[] R)
{
    public bool IsOrthonormal => Kind == ColumnKind.Orthonormal;
}

internal enum ColumnKind
{
    Orthonormal,

    /// <summary>L misses it, but some derivative at the nodes does not. It is kept for its multiples.</summary>
    Silent,

    /// <summary>It vanishes at the nodes with all its derivatives, and is no column of Q.</summary>
    Vanishing,
}
