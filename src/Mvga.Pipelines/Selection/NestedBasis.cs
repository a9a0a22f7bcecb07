using Mvga.Assessment;
using Mvga.Driver;

namespace Mvga.Selection;

/// <summary>The one basis whose first members serve every degree that a search tries.</summary>
internal static class NestedBasis
{
    /// <summary>Leaves a row to spare at a low degree, and two rows for each coefficient at a high one.</summary>
    public static int HighestWorthTrying(Problem problem, DistinctRows rows)
    {
        const int LowDegree = 4;
        const int HighestDegree = 100;
        const int LargestBasis = 700;
        int exactRows = problem.ExactRowCount;
        bool IsWorthTrying(int degree)
        {
            double size = PolynomialSpace.SizeOf(problem.Dimension, degree);
            double mostFree = degree <= LowDegree ? rows.Count - 1 : rows.Count / 2.0;

            // On a design of two levels, or a mixture, a quadratic has far fewer terms than its size.
            bool mayBeDesign = degree == 2 && rows.Count > problem.Dimension + 2;
            return (size - exactRows <= mostFree || mayBeDesign) && size <= LargestBasis;
        }

        int highest = 1;
        while (highest < HighestDegree && IsWorthTrying(highest + 1))
        {
            highest++;
        }

        return highest;
    }

    /// <summary>
    /// A basis of the space, or of a lower degree if only that has the rank that each degree has alone.
    /// </summary>
    /// <remarks>
    /// Rows that span many decades can be too uneven for a high degree, whose basis then loses low terms too.
    /// </remarks>
    public static JudgedBasis Of(PolynomialSpace space, InnerProduct rows, FitOptions options)
    {
        JudgedBasis basis = Fitting.BasisFor(space, rows, options);
        int[] sizes = basis.Orthogonal.LevelEnds;
        int degree = 0;
        while (degree < space.Degree && sizes[degree] == PolynomialSpace.SizeOf(space.Dimension, degree))
        {
            degree++;
        }

        if (degree == space.Degree)
        {
            return basis;
        }

        JudgedBasis firstDeficient = Fitting.BasisFor(
            PolynomialSpace.TotalDegree(space.Dimension, degree),
            rows,
            options
        );
        firstDeficient.Values.Release();
        if (firstDeficient.Basis.Family.Size <= sizes[degree])
        {
            return basis;
        }

        basis.Values.Release();
        return Of(PolynomialSpace.TotalDegree(space.Dimension, (degree + space.Degree) / 2), rows, options);
    }
}
