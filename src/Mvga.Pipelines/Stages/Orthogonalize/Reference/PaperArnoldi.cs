using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>One column of the paper's factorization.</summary>
/// <param name="Monomial">Its position i in the monomial basis.</param>
/// <param name="Axis">uᵢ.</param>
/// <param name="Parent">The position of qₛ among the columns that were kept.</param>
/// <param name="Q">The column of Q: a whole stack.</param>
/// <param name="A">L times that; all zeros if the column is silent.</param>
/// <param name="R">The column of R̃, down to the diagonal.</param>
/// <param name="IsSilent">Whether L misses the column.</param>
internal sealed record PaperColumn(
    int Monomial,
    int Axis,
    int Parent,
    double[] Q,
    double[] A,
    double[] R,
    bool IsSilent
);

/// <summary>Algorithms 1 and 2 of Zhang, Zhang, Yang and Wu, with the corrections that docs/method.md lists. Comments give the paper's step numbers.</summary>
internal static class PaperArnoldi
{
    /// <summary>The paper tests for an exact zero, which rounding never gives.</summary>
    private const double Negligible = 1e-11;

    /// <summary>A stack is not what was orthogonalized, so its rounding errors are larger than those of its rows.</summary>
    private const double NegligibleInStack = 1e-8;

    /// <summary>Algorithm 1, the fitting stage. Monomials without a column, or with a silent one, are its breakdowns.</summary>
    public static List<PaperColumn> Fit(Recurrence recurrence, PaperRows rows, FitOptions options)
    {
        // Steps 2 to 4.
        List<PaperColumn> columns = [Orthogonalize(0, 0, 0, rows.Stack.One(), [], rows)!];
        List<MultiIndex> dropped = [];
        for (int i = 1; i < recurrence.Monomials.Count; i++)
        {
            options.Report("orthogonalize", i, recurrence.Monomials.Count);

            // Step 6. A multiple of a polynomial that vanishes with all its derivatives vanishes too.
            int u = recurrence.AxisOf(i),
                parent = recurrence.ParentOf(i),
                s = columns.FindIndex(column => column.Monomial == parent);
            if (
                s < 0
                || (
                    recurrence.Space.IsTotalDegree && dropped.Exists(factor => Divides(factor, recurrence.Monomials[i]))
                )
            )
            {
                continue;
            }

            // Step 7.
            if (Orthogonalize(i, u, s, rows.Stack.TimesCoordinate(u, columns[s].Q), columns, rows) is { } next)
            {
                columns.Add(next);
            }
            else
            {
                dropped.Add(recurrence.Monomials[i]);
            }
        }

        return columns;
    }

    /// <summary>Algorithm 2, the evaluation stage: the columns of E, from R̃ alone.</summary>
    public static double[][] Evaluate(IReadOnlyList<PaperColumn> columns, PaperStack stack)
    {
        double[][] e = new double[columns.Count][];
        for (int i = 0; i < e.Length; i++)
        {
            // Steps 1 and 4.
            double[] w = i == 0 ? stack.One() : stack.TimesCoordinate(columns[i].Axis, e[columns[i].Parent]),
                r = columns[i].R;

            // Steps 5 and 6.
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

    /// <summary>Steps 8 to 18 of Algorithm 1. Gives null if the polynomial vanishes at the nodes with all its derivatives.</summary>
    private static PaperColumn? Orthogonalize(
        int monomial,
        int axis,
        int parent,
        double[] q,
        List<PaperColumn> earlier,
        PaperRows rows
    )
    {
        double[] r = new double[earlier.Count + 1];
        double sizeInRows = Math.Max(rows.SizeOf(q), monomial == 0 ? 0 : rows.ReachOf(axis, earlier[parent])),
            sizeInStack = Norm(q);

        // Steps 8 to 12: classical Gram–Schmidt, twice.
        for (int pass = 0; pass < 2; pass++)
        {
            double[] lq = rows.Apply(q),
                s = [.. earlier.Select(column => Dot(column.A, lq))];
            for (int j = 0; j < s.Length; j++)
            {
                Subtract(q, s[j], earlier[j].Q);
                r[j] += s[j];
            }
        }

        // Steps 13 to 18. After a breakdown the algorithm goes on; a column that only L misses is kept for its multiples.
        double[] a = rows.Apply(q);
        bool isSilent = Norm(a) <= Negligible * sizeInRows;
        if (isSilent && Norm(q) <= NegligibleInStack * sizeInStack)
        {
            return null;
        }

        r[^1] = Norm(isSilent ? q : a);
        return new PaperColumn(
            monomial,
            axis,
            parent,
            Divided(q, r[^1]),
            isSilent ? new double[a.Length] : Divided(a, r[^1]),
            r,
            isSilent
        );
    }

    private static void Subtract(double[] target, double factor, double[] vector)
    {
        for (int k = 0; k < target.Length; k++)
        {
            target[k] -= factor * vector[k];
        }
    }

    private static double[] Divided(double[] vector, double divisor) =>
        Array.ConvertAll(vector, entry => entry / divisor);

    private static bool Divides(MultiIndex factor, MultiIndex monomial) =>
        Enumerable.Range(0, factor.Dimension).All(axis => factor[axis] <= monomial[axis]);
}
