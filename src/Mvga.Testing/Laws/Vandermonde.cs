using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Testing;

/// <summary>
/// The confluent Vandermonde matrix of plain monomials, by code that shares nothing with the pipeline.
/// </summary>
internal static class Vandermonde
{
    /// <summary>A column for each monomial of a space, on the weighted rows of a problem.</summary>
    public static Matrix<double> Of(Problem problem, PolynomialSpace space)
    {
        Matrix<double> WeightedRows(Condition condition) =>
            Matrix<double>.Build.DiagonalOfDiagonalArray([.. condition.Weights])
            * At(space, condition.Operator, condition.Nodes);
        return problem.Conditions.Select(WeightedRows).Aggregate((above, below) => above.Stack(below));
    }

    /// <summary>An operator applied to each monomial, with a row for each point.</summary>
    public static Matrix<double> At(PolynomialSpace space, Operator op, Nodes points)
    {
        DerivativeTerm[] terms = [.. op.TermsAt(points)];
        MonomialBasis monomials = space.Enumerate();
        double[][] rows = points.ToRows();
        double Entry(int row, int column) =>
            terms.Sum(term => term.Coefficients[row] * Derivative(monomials[column], term.Derivative, rows[row]));
        return Matrix<double>.Build.Dense(rows.Length, monomials.Count, Entry);
    }

    /// <summary>The least-squares fit by MathNet's QR, which is accurate only at a low degree.</summary>
    public static Evaluator Fit(Problem problem, PolynomialSpace space)
    {
        Vector<double> coefficients = Of(problem, space).QR().Solve(problem.Data.ToArray().ToVector());
        return (op, points) => (At(space, op, points) * coefficients).ToArray();
    }

    private static double Derivative(MultiIndex monomial, MultiIndex orders, double[] point)
    {
        double product = 1;
        for (int axis = 0; axis < point.Length; axis++)
        {
            // Each derivative brings down the exponent, and the powers that are left remain.
            for (int k = 0; k < orders[axis]; k++)
            {
                product *= monomial[axis] - k;
            }

            for (int k = orders[axis]; k < monomial[axis]; k++)
            {
                product *= point[axis];
            }
        }

        return product;
    }
}
