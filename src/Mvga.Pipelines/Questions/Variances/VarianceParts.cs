using MathNet.Numerics.LinearAlgebra;
using Mvga.Bases;
using Mvga.Expansions;

namespace Mvga.Questions.Variances;

/// <summary>The analysis of variance of a function of independent inputs. The indices start at 0.</summary>
internal sealed class VarianceParts(double mean, double deviation, int dimension)
{
    /// <summary>A standard deviation below this share of the mean is rounding, and has no causes.</summary>
    private const double Rounding = 1e-14;

    public double Mean => mean;

    public double Deviation => deviation;

    public bool IsConstant => deviation <= Rounding * Math.Abs(mean);

    public double[] FirstOrder { get; } = new double[dimension];

    public double[] Total { get; } = new double[dimension];

    /// <summary>Above the diagonal.</summary>
    public double[,] Pairwise { get; } = new double[dimension, dimension];

    private double[] Indices => [.. FirstOrder, .. Total, .. Pairwise.Cast<double>()];

    /// <summary>A function of one input, from its values at the points of a rule.</summary>
    public static VarianceParts OnLine(double[] values, Marginal input)
    {
        double mean = Vectors.Dot(values, input.Shares);
        mean += values.Zip(input.Shares, (value, share) => share * (value - mean)).Sum();
        IEnumerable<double> terms = values.Zip(input.Shares, (value, share) => Math.Sqrt(share) * (value - mean));
        var parts = new VarianceParts(mean, terms.Aggregate(0.0, double.Hypot), dimension: 1);
        parts.Add([0], parts.IsConstant ? 0 : 1);
        return parts;
    }

    /// <summary>
    /// In polynomials that are orthonormal for each input, a term adds its squared coefficient to the variance, and to
    /// the part of just those inputs that it has.
    /// </summary>
    /// <param name="series">The function.</param>
    /// <param name="inputs">The distribution along each axis.</param>
    /// <param name="rounding">A variation no larger than this has no causes.</param>
    public static VarianceParts Of(Series series, Marginal[] inputs, double rounding)
    {
        double[] coefficients = [.. series.Coefficients];
        for (int axis = 0; axis < inputs.Length; axis++)
        {
            Matrix<double> change = ToOrthonormal(series, axis, inputs[axis]);
            series.Set.Along(axis, coefficients, run => MultiplyByUpper(change, run));
        }

        double deviation = coefficients.Skip(1).Aggregate(0.0, double.Hypot);
        var parts = new VarianceParts(coefficients[0], deviation, inputs.Length);
        for (int i = 1; i < coefficients.Length && deviation > rounding && !parts.IsConstant; i++)
        {
            MultiIndex term = series.Set.Terms[i];
            int[] axes = [.. Enumerable.Range(0, inputs.Length).Where(axis => term[axis] > 0)];
            parts.Add(axes, Math.Pow(coefficients[i] / deviation, 2));
        }

        return parts;
    }

    /// <summary>The largest change in an index, or in the mean or the deviation beside their size.</summary>
    public double DistanceFrom(VarianceParts other)
    {
        double indices = Probes.LargestDifference(Indices, other.Indices);
        double size = Math.Max(Math.Abs(mean) + deviation, double.Epsilon);
        return Math.Max(indices, Probes.LargestDifference([mean, deviation], [other.Mean, other.Deviation]) / size);
    }

    /// <summary>
    /// The R of the Chebyshev polynomials at the input's points, weighted by the roots of their shares. Column k holds
    /// Tₖ in orthonormal polynomials, which this way need not be computed.
    /// </summary>
    private static Matrix<double> ToOrthonormal(Series series, int axis, Marginal input)
    {
        int degree = series.Set.Degrees[axis];
        Matrix<double> values = Matrix<double>.Build.Dense(Math.Max(input.Points.Length, degree + 1), degree + 1);
        for (int row = 0; row < input.Points.Length; row++)
        {
            double[] polynomials = Chebyshev.Values(series.Cell.Local(axis, input.Points[row]), degree);
            values.SetRow(row, Vectors.Times(Math.Sqrt(input.Shares[row]), polynomials));
        }

        Matrix<double> upper = values.QR().R;
        return upper / upper[0, 0];
    }

    private static void MultiplyByUpper(Matrix<double> upper, Span<double> run)
    {
        for (int row = 0; row < run.Length; row++)
        {
            run[row] *= upper.At(row, row);
            for (int column = row + 1; column < run.Length; column++)
            {
                run[row] += upper.At(row, column) * run[column];
            }
        }
    }

    private void Add(int[] axes, double share)
    {
        foreach (int axis in axes)
        {
            Total[axis] += share;
        }

        if (axes is [int alone])
        {
            FirstOrder[alone] += share;
        }
        else if (axes is [int first, int second])
        {
            Pairwise[first, second] += share;
        }
    }
}
