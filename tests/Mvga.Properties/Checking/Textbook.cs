using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;

namespace Mvga.Properties.Checking;

/// <summary>Least squares as a user would write it with MathNet, in a sound way or in one of the usual unsound ones.</summary>
internal sealed record Textbook
{
    /// <summary>Whether the columns are Chebyshev polynomials, where the space allows that, or else powers.</summary>
    public bool UsesChebyshev { get; init; } = true;

    /// <summary>Whether the box of the nodes is moved to the origin, where the space allows that.</summary>
    public bool Centers { get; init; } = true;

    /// <summary>Solves min ‖A c − b‖.</summary>
    public Func<Matrix<double>, Vector<double>, Vector<double>> Solve { get; init; } = (a, b) => a.QR().Solve(b);

    public Evaluator Fit(Problem problem, PolynomialSpace space)
    {
        MonomialBasis terms = space.Enumerate();
        int[] axes = [.. Enumerable.Range(0, space.Dimension)];
        bool isClosed = terms.All(term => axes.All(axis => term[axis] == 0 || space.Contains(term.Shift(axis, -1))));
        double[][] x = Array.ConvertAll(
            axes,
            problem.Conditions.Select(rows => rows.Nodes).Aggregate((a, b) => a.Concat(b)).Column
        );
        double[] centers = Array.ConvertAll(x, column => isClosed && Centers ? (column.Min() + column.Max()) / 2 : 0);
        double[] radii = Array.ConvertAll(axes, axis => x[axis].Max(value => Math.Abs(value - centers[axis])));

        double[] Factors(int axis, int order, double at)
        {
            double[] lower = order == 0 ? new double[space.Degree + 1] : Factors(axis, order - 1, at);
            double[] t = new double[space.Degree + 1];
            t[0] = order == 0 ? 1 : 0;
            for (int k = 0; k < space.Degree; k++)
            {
                double product = (((at - centers[axis]) * t[k]) + (order * lower[k])) / radii[axis];
                t[k + 1] = k > 0 && isClosed && UsesChebyshev ? (2 * product) - t[k - 1] : product;
            }

            return t;
        }

        Matrix<double> RowsOf(Operator op, Nodes points)
        {
            Matrix<double> rows = Matrix<double>.Build.Dense(points.Count, terms.Count);
            foreach (DerivativeTerm term in op.TermsAt(points))
            {
                for (int row = 0; row < points.Count; row++)
                {
                    double[][] t = Array.ConvertAll(axes, axis =>
                        Factors(axis, term.Derivative[axis], points[row, axis])
                    );
                    for (int column = 0; column < terms.Count; column++)
                    {
                        rows[row, column] += axes.Aggregate(term.Coefficients[row], (all, axis) =>
                            all * t[axis][terms[column][axis]]
                        );
                    }
                }
            }

            return rows;
        }

        Matrix<double>? Augmented(bool exact) =>
            problem
                .Conditions.Where(rows => rows.IsExact == exact)
                .Select(rows =>
                    RowsOf(rows.Operator, rows.Nodes)
                        .Append(rows.Data.ToVector().ToColumnMatrix())
                        .MapIndexed(Weighted(rows))
                )
                .Aggregate((Matrix<double>?)null, (above, below) => above?.Stack(below) ?? below);

        Vector<double> c = Constrained(Augmented(exact: false)!, Augmented(exact: true));
        return (op, points) => (RowsOf(op, points) * c).ToArray();
    }

    private static Func<int, int, double, double> Weighted(Condition rows)
    {
        double[] weights = [.. rows.Weights];
        return (row, _, entry) => weights[row] * entry;
    }

    /// <summary>The null-space method, on matrices whose last column is the data.</summary>
    private Vector<double> Constrained(Matrix<double> fitted, Matrix<double>? exact)
    {
        int size = fitted.ColumnCount - 1;
        (Matrix<double> a, Vector<double> b) = (fitted.RemoveColumn(size), fitted.Column(size));
        if (exact is null)
        {
            return Solve(a, b);
        }

        int count = exact.RowCount;
        Matrix<double> rows = exact.RemoveColumn(size);
        Matrix<double> q = rows.Transpose().QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q;
        Matrix<double> range = q.SubMatrix(0, size, 0, count);
        Vector<double> start = range * (rows * range).Solve(exact.Column(size));
        if (count == size)
        {
            return start;
        }

        Matrix<double> free = q.SubMatrix(0, size, count, size - count);
        return start + (free * Solve(a * free, b - (a * start)));
    }
}
