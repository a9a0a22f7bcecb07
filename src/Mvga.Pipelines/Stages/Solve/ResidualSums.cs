using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// What the report needs of some rows of one condition, in units of the data's scale. Sums of disjoint rows merge.
/// </summary>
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
    /// <summary>The sums of some weighted residuals, without those of the polynomial.</summary>
    /// <param name="residuals">A column.</param>
    /// <param name="weights">Empty if all are 1.</param>
    /// <param name="baseline">How well a constant fits the rows.</param>
    public static ResidualSums Of(Block residuals, ReadOnlySpan<double> weights, ConstantFit baseline)
    {
        using Scratch.Scope scope = Scratch.Open();
        double weightedNorm = residuals.Norm();
        Block plain = weights.IsEmpty ? residuals : residuals.Copy();
        for (int i = 0; i < weights.Length; i++)
        {
            plain[i, 0] /= weights[i];
        }

        return new ResidualSums
        {
            Count = residuals.Rows,
            Norm = weights.IsEmpty ? weightedNorm : plain.SafeNorm(),
            Largest = plain.Largest(),
            Squares = weightedNorm * weightedNorm,
            Baseline = baseline,
        };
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
