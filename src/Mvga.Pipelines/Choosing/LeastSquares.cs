using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>The least-squares solution of a design under its constraints, on the heap.</summary>
/// <param name="Coefficients">One for each column.</param>
/// <param name="Factor">The triangular T that makes the columns orthonormal; zero for a dependent column.</param>
/// <param name="Fixed">Orthonormal columns for the directions, after T, that the constraints fix.</param>
internal sealed record LeastSquares(double[] Coefficients, Block Factor, Block Fixed)
{
    /// <summary>A column or constraint with less than this share outside the earlier ones depends on them.</summary>
    private const double Dependent = 1e-13;

    /// <summary>
    /// A node whose leverage is nearer to 1 decides a part of the fit alone, as far as rounding can tell.
    /// </summary>
    private const double LeastSlack = 1e-11;

    /// <summary>The second pass removes what rounding leaves of the constraints' residuals.</summary>
    private const int Passes = 2;

    /// <param name="design">The rows.</param>
    /// <param name="penalties">If not empty, each coefficient times its penalty is one more residual.</param>
    /// <param name="workers">The threads to use.</param>
    public static LeastSquares Of(Design design, double[] penalties, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = design.Matrix.Columns;

        // The exact rows take part: that changes nothing once they hold, and terms that only they see stay determined.
        Block matrix = Scratch.Take(design.Rows + penalties.Length, size).Clear();
        Block data = Scratch.Take(matrix.Rows, 1).Clear();
        RowScaling.Apply(matrix.RowRange(0, design.Rows), design.Matrix, 1, [], Into.Replace);
        design.Data.CopyTo(data.Column(0));
        for (int term = 0; term < penalties.Length; term++)
        {
            matrix[design.Rows + term, term] = penalties[term];
        }

        var qr = HouseholderQr.Factor(matrix, workers, penalties.Length == 0 ? Dependent : 0);
        Block factor = Triangular.Inverse(qr.R, workers);
        Block coefficients = qr.Solve(data);

        // In orthonormal coordinates, the constrained solution is the nearest point that meets the constraints.
        Block constraints = design.Matrix.RowRange(0, design.ExactRows);
        var normals = HouseholderQr.Factor(constraints.TimesUpper(factor, workers).Transposed(), workers, Dependent);
        Block directions = normals.ThinQ();
        for (int pass = 0; pass < Passes && design.ExactRows > 0; pass++)
        {
            Block missed = Block.ColumnOf(design.Data).RowRange(0, design.ExactRows).Copy();
            Product.Apply(missed, constraints, coefficients, Into.Subtract);
            Block step = directions.Times(Triangular.SolveTransposed(normals.R, missed, workers), workers);
            RowScaling.Apply(coefficients, Triangular.Solve(qr.R, step, workers), 1, [], Into.Add);
        }

        var kept = Block.Zeros(size, normals.Rank);
        for (int i = 0; i < normals.Rank; i++)
        {
            directions.Column(normals.Kept[i]).CopyTo(kept.Column(i));
        }

        return new LeastSquares([.. coefficients.Column(0)], factor.Keep(), kept);
    }

    /// <summary>The trace of the hat matrix under the penalties with which this was solved.</summary>
    public double EffectiveTerms(double[] penalties)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block penalized = Scratch.Take(Factor.Rows, Factor.Columns);
        RowScaling.Apply(penalized, Factor, 1, penalties, Into.Replace);
        return Factor.Columns - Math.Pow(penalized.Norm(), 2);
    }

    /// <summary>The error of each row of some nodes when that node is left out; 0 for the other rows.</summary>
    /// <param name="design">Any of the rows that were fitted, under the same weights.</param>
    /// <param name="rowsOfNodes">The rows at each node.</param>
    public double[] LeftOutErrors(Design design, int[][] rowsOfNodes) =>
        LeftOutErrors(
            design.Matrix,
            new LeastSquaresCovariance(Factor, Fixed),
            design.Residuals(Coefficients),
            rowsOfNodes
        );

    /// <summary>For the rows g of a node the errors are (I − H_gg)⁻¹ r_g, where H is the hat matrix.</summary>
    public static double[] LeftOutErrors(
        Block matrix,
        Covariance covariance,
        double[] residuals,
        int[][] rowsOfNodes,
        double leastSlack = LeastSlack
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        Block free = covariance.Spread(matrix);
        double[] errors = new double[matrix.Rows];
        foreach (int[] rows in rowsOfNodes)
        {
            using Scratch.Scope node = Scratch.Open();
            Block own = Scratch.Take(rows.Length, free.Columns);
            for (int i = 0; i < rows.Length; i++)
            {
                RowScaling.Apply(own.RowRange(i, 1), free.RowRange(rows[i], 1), 1, [], Into.Replace);
            }

            Block slack = Dense.Identity(rows.Length);
            Product.Apply(slack, own, own.Transposed(), Into.Subtract);
            Block factor = InverseCholesky.Of(slack, Workers.Serial);
            bool isPredictable = factor.Largest() < 1 / Math.Sqrt(leastSlack);
            Block residual = Block.ColumnOf(Array.ConvertAll(rows, row => residuals[row]));
            Block solution = InverseCholesky.Solve(factor, residual);
            for (int i = 0; i < rows.Length; i++)
            {
                errors[rows[i]] = isPredictable ? solution[i, 0] : double.PositiveInfinity;
            }
        }

        return errors;
    }
}
