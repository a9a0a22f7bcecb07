using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The least-squares multiple of a constant, against which R² measures a fit.</summary>
/// <remarks>It is kept so that merging cancels no digits (Chan, Golub and LeVeque).</remarks>
/// <param name="Exposure">The sum of the squares of the constant's rows.</param>
/// <param name="Level">The best multiple.</param>
/// <param name="Squares">The sum of the squared residuals that it leaves.</param>
internal readonly record struct ConstantFit(double Exposure, double Level, double Squares)
{
    /// <summary>Squares below this fraction of the level's own have lost half their digits to its rounding.</summary>
    private const double Cancelling = 1e-12;

    /// <summary>What <see cref="Level"/> lacks, being a double. It counts for data that is far from 0.</summary>
    public double LevelError { get; init; }

    /// <summary>Whether the data is so nearly constant that the rounding of the level shows.</summary>
    public bool Cancels => Squares < Cancelling * Exposure * Level * Level;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ConstantFit Of(ReadOnlySpan<double> data, ReadOnlySpan<double> constant)
    {
        double exposure = 0;
        double shared = 0;
        for (int i = 0; i < data.Length; i++)
        {
            exposure += constant[i] * constant[i];
            shared += constant[i] * data[i];
        }

        double level = exposure > 0 ? shared / exposure : 0;
        double squares = 0;
        for (int i = 0; i < data.Length; i++)
        {
            double residual = data[i] - (level * constant[i]);
            squares += residual * residual;
        }

        return new ConstantFit(exposure, level, squares);
    }

    /// <summary>The same fit, refined against its exact residuals.</summary>
    /// <param name="data">The weighted data in extended precision. It is overwritten.</param>
    /// <param name="constant">The rows of the constant.</param>
    public ConstantFit Refined(Block data, Block constant)
    {
        RowScaling.Apply(data, constant, Level, [], Into.Subtract);
        ConstantFit rest = Of(data.Column(0), constant.Column(0));
        return this with { Squares = rest.Squares, LevelError = rest.Level };
    }

    /// <summary>The sum of the squared residuals at the level of another fit; that of the default is 0.</summary>
    public double SquaresAt(ConstantFit other)
    {
        double distance = DistanceTo(other);
        return Squares + (Exposure * distance * distance);
    }

    public ConstantFit Merge(ConstantFit other)
    {
        if (Exposure < other.Exposure)
        {
            return other.Merge(this);
        }

        double exposure = Exposure + other.Exposure;
        double distance = DistanceTo(other);
        double share = exposure > 0 ? other.Exposure / exposure : 0;
        double squares = Squares + other.Squares + (Exposure * share * distance * distance);
        double shift = LevelError + (share * distance);
        double level = Level + shift;
        return new ConstantFit(exposure, level, squares) { LevelError = shift - (level - Level) };
    }

    private double DistanceTo(ConstantFit other) => other.Level - Level + (other.LevelError - LevelError);
}
