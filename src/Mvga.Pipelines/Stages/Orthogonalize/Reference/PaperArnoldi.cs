using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>Algorithms 1 and 2 of Zhang, Zhang, Yang and Wu, with the corrections that docs/method.md lists.</summary>
/// <remarks>Comments give the paper's step numbers, and single letters are its symbols.</remarks>
internal static class PaperArnoldi
{
    /// <summary>The paper tests for an exact zero, which rounding never gives.</summary>
    private const double Negligible = 1e-11;

    /// <summary>
    /// A stack is not what was orthogonalized, so its rounding errors are larger than those of its rows.
    /// </summary>
    private const double NegligibleInStack = 1e-8;

    /// <summary>
    /// Algorithm 1, the fitting stage. Monomials with no column, or a silent one, are its breakdowns.
    /// </summary>
    public static PaperFactors Fit(Recurrence recurrence, PaperRows rows, FitOptions options)
    {
        // Steps 2 to 4.
        List<PaperColumn> columns = [Orthogonalize(default, rows.Stack.One(), default, [], rows)];
        List<PaperColumn> dropped = [];
        for (int i = 1; i < recurrence.Size; i++)
        {
            options.Report("orthogonalize", i, recurrence.Size);

            // Step 6.
            MultiIndex monomial = recurrence.Monomials[i];
            bool Divides(PaperColumn factor) => IsFactor(recurrence.Monomials[factor.Origin.Monomial], monomial);
            int u = recurrence.AxisOf(i);
            int parent = recurrence.ParentOf(i);
            int s = columns.FindIndex(column => column.Origin.Monomial == parent);

            // A multiple of a polynomial that vanishes with all its derivatives vanishes too.
            if (s < 0 || (recurrence.IsTotalDegree && dropped.Exists(Divides)))
            {
                continue;
            }

            // Step 7.
            double[] k = rows.Stack.TimesCoordinate(u, columns[s].Q);
            var size = new CandidateSize(rows.LargestMultipleOf(u, columns[s]), InStack: 0);
            PaperColumn next = Orthogonalize(new PaperOrigin(i, u, s), k, size, columns, rows);
            (next.Kind == ColumnKind.Vanishing ? dropped : columns).Add(next);
        }

        return new PaperFactors(columns, dropped);
    }

    /// <summary>Steps 8 to 18 of Algorithm 1. </summary>
    public static PaperColumn Orthogonalize(
        PaperOrigin origin,
        double[] q,
        CandidateSize leastSize,
        List<PaperColumn> earlier,
        PaperRows rows
    )
    {
        double[] r = new double[earlier.Count + 1];
        double sizeInRows = Math.Max(rows.SizeOf(q), leastSize.InRows);
        double sizeInStack = Math.Max(Norm(q), leastSize.InStack);

        // Steps 8 to 12: classical Gram–Schmidt, twice.
        for (int pass = 0; pass < 2; pass++)
        {
            double[] lq = rows.Apply(q);
            double[] s = [.. earlier.Select(column => Dot(column.A, lq))];
            for (int j = 0; j < s.Length; j++)
            {
                Subtract(q, s[j], earlier[j].Q);
                r[j] += s[j];
            }
        }

        // Steps 13 to 18.
        double[] a = rows.Apply(q);
        bool isSilent = Norm(a) <= Negligible * sizeInRows;
        if (!isSilent)
        {
            r[^1] = Norm(a);
            return new PaperColumn(origin, Divided(q, r[^1]), Divided(a, r[^1]), r, ColumnKind.Orthonormal);
        }

        // After a breakdown the algorithm goes on. A column that only L misses is kept for its multiples.
        bool vanishes = earlier.Count > 0 && Norm(q) <= NegligibleInStack * sizeInStack;
        if (vanishes)
        {
            r[^1] = sizeInStack > 0 ? sizeInStack : 1;
            return new PaperColumn(origin, [], [], r, ColumnKind.Vanishing);
        }

        r[^1] = Norm(q) > 0 ? Norm(q) : 1;
        return new PaperColumn(origin, Divided(q, r[^1]), new double[a.Length], r, ColumnKind.Silent);
    }

    /// <summary>Algorithm 2, the evaluation stage: the columns of E, from R̃ alone.</summary>
    public static double[][] Evaluate(IReadOnlyList<PaperColumn> columns, PaperStack stack)
    {
        double[][] e = new double[columns.Count][];
        for (int i = 0; i < e.Length; i++)
        {
            // Steps 1 and 4.
            PaperOrigin origin = columns[i].Origin;
            double[] w = i == 0 ? stack.One() : stack.TimesCoordinate(origin.Axis, e[origin.Parent]);

            // Steps 5 and 6.
            double[] r = columns[i].R;
            for (int j = 0; j < i; j++)
            {
                Subtract(w, r[j], e[j]);
            }

            e[i] = Divided(w, r[i]);
        }

        return e;
    }

    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    public static double Norm(double[] vector) => Block.ColumnOf(vector).SafeNorm();

    private static void Subtract(double[] target, double factor, double[] vector)
    {
        for (int k = 0; k < target.Length; k++)
        {
            target[k] -= factor * vector[k];
        }
    }

    private static double[] Divided(double[] vector, double divisor) =>
        Array.ConvertAll(vector, entry => entry / divisor);

    private static bool IsFactor(MultiIndex factor, MultiIndex monomial) =>
        Enumerable.Range(0, factor.Dimension).All(axis => factor[axis] <= monomial[axis]);
}
