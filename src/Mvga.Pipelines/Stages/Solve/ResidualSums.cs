using System.Runtime.CompilerServices;
using Mvga.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>What the report needs of some rows of one condition, in units of the data's scale. Sums of disjoint rows merge.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Norm">The root of the sum of the squared residuals, without weights.</param>
/// <param name="Largest">The largest residual, without its weight.</param>
/// <param name="Squares">The sum of the squared weighted residuals.</param>
/// <param name="Baseline">How well a constant fits the rows.</param>
/// <param name="Peak">The largest absolute value of the polynomial at the nodes.</param>
/// <param name="Sum">The sum of its values there.</param>
internal readonly record struct ResidualSums(
    long Count,
    double Norm,
    double Largest,
    double Squares,
    ConstantFit Baseline,
    double Peak,
    double Sum
)
{
    /// <param name="data">The weighted data.</param>
    /// <param name="residuals">The weighted residuals.</param>
    /// <param name="weights">Empty if all are 1.</param>
    /// <param name="constant">The rows of the constant member.</param>
    /// <param name="values">The polynomial at the nodes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ResidualSums Of(
        Block data,
        Block residuals,
        ReadOnlySpan<double> weights,
        Block constant,
        Block values
    )
    {
        double weightedNorm = residuals.Norm();
        Block plain = weights.IsEmpty ? residuals : residuals.Copy();
        for (int i = 0; i < weights.Length; i++)
        {
            plain[i, 0] /= weights[i];
        }

        double sum = 0;
        foreach (double value in values.Column(0))
        {
            sum += value;
        }

        double norm = weights.IsEmpty ? weightedNorm : plain.SafeNorm();
        return new ResidualSums(
            data.Rows,
            norm,
            plain.Largest(),
            weightedNorm * weightedNorm,
            ConstantFit.Of(data.Column(0), constant.Column(0)),
            values.Largest(),
            sum
        );
    }

    public ResidualSums Merge(ResidualSums other) =>
        new(
            Count + other.Count,
            double.Hypot(Norm, other.Norm),
            Math.Max(Largest, other.Largest),
            Squares + other.Squares,
            Baseline.Merge(other.Baseline),
            Math.Max(Peak, other.Peak),
            Sum + other.Sum
        );
}

/// <summary>The least-squares multiple of the constant member, kept so that merging cancels no digits (Chan, Golub and LeVeque).</summary>
/// <param name="Exposure">The sum of the squares of the constant's rows.</param>
/// <param name="Level">The best multiple.</param>
/// <param name="Squares">The sum of the squared residuals that it leaves.</param>
internal readonly record struct ConstantFit(double Exposure, double Level, double Squares)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ConstantFit Of(ReadOnlySpan<double> data, ReadOnlySpan<double> constant)
    {
        double exposure = 0,
            shared = 0,
            squares = 0;
        for (int i = 0; i < data.Length; i++)
        {
            exposure += constant[i] * constant[i];
            shared += constant[i] * data[i];
        }

        double level = exposure > 0 ? shared / exposure : 0;
        for (int i = 0; i < data.Length; i++)
        {
            double residual = data[i] - (level * constant[i]);
            squares += residual * residual;
        }

        return new ConstantFit(exposure, level, squares);
    }

    public double SquaresAt(double level) => Squares + (Exposure * (level - Level) * (level - Level));

    public ConstantFit Merge(ConstantFit other)
    {
        double exposure = Exposure + other.Exposure,
            level = exposure > 0 ? Level + ((other.Level - Level) * (other.Exposure / exposure)) : 0;
        return new ConstantFit(exposure, level, SquaresAt(level) + other.SquaresAt(level));
    }
}
