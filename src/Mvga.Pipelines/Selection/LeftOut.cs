using MathNet.Numerics.Statistics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection;

/// <summary>The error at a row that was left out, and its variance if a row has noise 1.</summary>
internal readonly record struct Miss(double Error, double Variance);

/// <summary>How a linear fit predicts rows that it has not seen. That follows from its hat matrix H, with no refits.</summary>
/// <param name="Rows">The rows that were scored.</param>
/// <param name="Residuals">r, for each of them.</param>
/// <param name="Variances">
/// 1 / (1 − h): the variance of a row's error when it is left out, if a row has noise 1. That error is r times this.
/// It is infinite if the other rows cannot predict this one.
/// </param>
/// <param name="NodeErrors">The error of each row when all rows of its node are left out; infinite likewise.</param>
internal sealed record LeftOut(TrainingSet Rows, double[] Residuals, double[] Variances, double[] NodeErrors)
{
    /// <summary>Where 1 − h comes from a subtraction and is less than this, it is rounding error.</summary>
    private const double Interpolated = 1e-10;

    /// <summary>Rows that are not exact, and that the others can predict.</summary>
    public IEnumerable<int> Tested =>
        Enumerable.Range(0, Residuals.Length).Where(row => !Rows.Rows[row].IsExact && double.IsFinite(Variances[row]));

    /// <summary>The mean variance of the leading rows' errors in the user's terms, with the largest tenth cut down.</summary>
    public double UsualVariance()
    {
        int[] leading = [.. Tested.Where(row => Rows.Rows[row].Kind == 0)];
        double most = leading.Select(row => Variances[row]).Quantile(0.9);
        return leading.Length > 0
            ? leading.Average(row => Math.Pow(Rows.Rows[row].Gain, 2) * Math.Min(Variances[row], most))
            : double.PositiveInfinity;
    }

    /// <summary>Given a root of H.</summary>
    public static LeftOut OfHat(TrainingSet rows, double[] residuals, Block root) =>
        Of(rows, residuals, root, identity: 1, sign: -1, Interpolated);

    /// <summary>Given a root of I − H, which keeps its digits where the fit all but interpolates.</summary>
    public static LeftOut OfComplement(TrainingSet rows, double[] residuals, Block root) =>
        Of(rows, residuals, root, identity: 0, sign: 1, least: 0);

    /// <summary>The RMS of the <see cref="NodeErrors"/> of some measured rows and their copies, in the user's units.</summary>
    /// <remarks>It is infinite if more than a quarter of them cannot be predicted. Fewer are not counted.</remarks>
    public double Error(Func<Row, bool> counts)
    {
        (double squares, double copies, double all) = (0, 0, 0);
        foreach (
            (Row row, double error) in Rows
                .Rows.Zip(NodeErrors)
                .Where(pair => !pair.First.IsExact && counts(pair.First))
        )
        {
            all += row.Copies;
            if (double.IsFinite(error))
            {
                squares += row.Gain * row.Gain * ((error * error) + (row.Scatter * row.Scatter));
                copies += row.Copies;
            }
        }

        return copies >= 0.75 * all ? Rows.Units.Error * Math.Sqrt(squares / copies) : double.PositiveInfinity;
    }

    /// <summary>The errors of some rows that are left out together, and their variances; NaN if they are unpredictable.</summary>
    public static Miss[] OfGroup(Block complement, int[] rows, double[] residuals)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block part = Scratch.Take(rows.Length, rows.Length);
        for (int column = 0; column < rows.Length; column++)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                part[row, column] = complement[rows[row], rows[column]];
            }
        }

        Block factor = InverseCholesky.Of(part, Workers.Serial);
        Block errors = InverseCholesky.Solve(factor, Block.ColumnOf(Array.ConvertAll(rows, row => residuals[row])));
        Block variances = factor.RowSquares();
        return [.. rows.Select((_, i) => new Miss(errors[i, 0], variances[i, 0]))];
    }

    private static LeftOut Of(TrainingSet rows, double[] residuals, Block root, int identity, int sign, double least)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block squares = root.RowSquares();
        double[] variances = new double[residuals.Length];
        double[] errors = new double[residuals.Length];
        for (int row = 0; row < variances.Length; row++)
        {
            double slack = identity + (sign * squares[row, 0]);
            variances[row] = slack > least ? 1 / slack : double.PositiveInfinity;
            errors[row] = slack > least ? residuals[row] / slack : double.PositiveInfinity;
        }

        // The rows g of one node have the errors ((I − H)_gg)⁻¹ r_g.
        foreach (int[] group in rows.SharedNodes)
        {
            using Scratch.Scope node = Scratch.Open();
            Block part = Scratch.Take(root.Columns, group.Length);
            for (int i = 0; i < group.Length; i++)
            {
                Transposition.Apply(part.ColumnRange(i, 1), root.RowRange(group[i], 1));
            }

            Block slacks = Dense.Identity(group.Length).Scale(identity);
            Product.Apply(slacks, part.Transposed(), part, sign > 0 ? Into.Add : Into.Subtract);
            Block factor = InverseCholesky.Of(slacks, Workers.Serial);
            Block solved = InverseCholesky.Solve(
                factor,
                Block.ColumnOf(Array.ConvertAll(group, row => residuals[row]))
            );
            bool isPredictable = least * Math.Pow(factor.Largest(), 2) < 1;
            for (int i = 0; i < group.Length; i++)
            {
                errors[group[i]] = isPredictable ? solved[i, 0] : double.PositiveInfinity;
            }
        }

        return new LeftOut(rows, [.. residuals], variances, errors);
    }
}
