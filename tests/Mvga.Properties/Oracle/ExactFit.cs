namespace Mvga.Properties.Oracle;

/// <summary>
/// One equation, described without any of the library's types: the sum of coefficient × derivative at a point equals
/// the data.
/// </summary>
internal sealed record Row(
    double[] Point,
    (int[] Orders, double Coefficient)[] Terms,
    double Data = 0,
    double Weight = 1,
    bool IsExact = false
);

/// <summary>
/// Constrained least squares in monomials, by Lagrange multipliers and Gaussian elimination on fractions.
/// </summary>
internal sealed class ExactFit
{
    private readonly int[][] _monomials;

    public ExactFit(int[][] monomials, Row[] rows)
    {
        _monomials = monomials;
        Rational[] Augmented(Row row) => [.. Entries(row).Append(row.Data).Select(entry => entry * row.Weight)];
        Rational[][] fitted = [.. rows.Where(row => !row.IsExact).Select(Augmented)],
            exact = [.. rows.Where(row => row.IsExact).Select(Augmented)];
        int size = monomials.Length;
        Rational Normal(int i, int j) => Rational.Dot(fitted.Select(row => row[i]), fitted.Select(row => row[j]));
        Rational[][] system =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i =>
                    (Rational[])
                        [
                            .. Enumerable.Range(0, size).Select(j => Normal(i, j)),
                            .. exact.Select(row => row[i]),
                            Normal(i, size),
                        ]
                ),
            .. exact.Select(row => (Rational[])[.. row[..size], .. exact.Select(_ => (Rational)0), row[size]]),
        ];
        List<int> pivots = Reduce(system);
        IsContradictory = pivots.Contains(size + exact.Length);
        Coefficients =
        [
            .. Enumerable.Range(0, size).Select(i => pivots.Contains(i) ? system[pivots.IndexOf(i)][^1] : 0),
        ];
        Rank = Reduce([.. rows.Select(Entries)]).Count;
    }

    /// <summary>Of one solution; if the rank is short there are others, with the same values at all rows.</summary>
    public Rational[] Coefficients { get; }

    public int Rank { get; }

    public bool IsContradictory { get; }

    public double At(Row row) => Rational.Dot(Entries(row), Coefficients).ToDouble();

    /// <summary>To reduced row echelon form, in place. Gives the column of each pivot.</summary>
    private static List<int> Reduce(Rational[][] rows)
    {
        List<int> pivots = [];
        for (int column = 0; column < rows[0].Length; column++)
        {
            int found = Array.FindIndex(rows, pivots.Count, row => !row[column].Numerator.IsZero);
            if (found < 0)
            {
                continue;
            }

            Rational[] pivot = Array.ConvertAll(rows[found], entry => entry / rows[found][column]);
            rows[found] = rows[pivots.Count];
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] =
                    i == pivots.Count
                        ? pivot
                        : [.. rows[i].Zip(pivot, (entry, above) => entry - (rows[i][column] * above))];
            }

            pivots.Add(column);
        }

        return pivots;
    }

    private static Rational Derivative(int[] exponents, int[] orders, double[] point) =>
        Enumerable
            .Range(0, point.Length)
            .SelectMany(axis =>
                Enumerable
                    .Range(0, Math.Max(exponents[axis], orders[axis]))
                    .Select(k => k < orders[axis] ? exponents[axis] - k : point[axis])
            )
            .Aggregate((Rational)1, (product, factor) => product * factor);

    private Rational[] Entries(Row row) =>
        Array.ConvertAll(_monomials, monomial =>
            Rational.Dot(
                row.Terms.Select(term => (Rational)term.Coefficient),
                row.Terms.Select(term => Derivative(monomial, term.Orders, row.Point))
            )
        );
}
