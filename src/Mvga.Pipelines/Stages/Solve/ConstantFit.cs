using Mvga.Bases.Tiles;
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

    /// <summary>The fit to some rows of a condition, by a constant of about this magnitude.</summary>
    public static ConstantFit Of(RightHandSide data, int condition, int first, int count, double magnitude)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block constant = Scratch.Take(count, 1).Clear();
        if (data.Conditions[condition].Rows.Terms is [{ Derivative.Order: 0 } term, ..])
        {
            // A power of two leaves the weights unrounded.
            constant.Column(0).Fill(Dense.PowerOfTwoNear(magnitude));
            RowScaling.Apply(constant, constant, 1, data.Weights(condition, first, count), Into.Replace);
            ReadOnlySpan<double> factors = term.PerNode is null ? [] : term.PerNode.AsSpan(first, count);
            RowScaling.Apply(constant, constant, term.Constant, factors, Into.Replace);
        }

        ConstantFit fit = Of(data.Write(Scratch.Take(count, 1), condition, first), constant);
        if (fit.Squares >= Cancelling * fit.Exposure * fit.Level * fit.Level)
        {
            return fit;
        }

        // The rounding of the level shows, so it is refined against the exact residuals.
        Block exact = data.Write(Scratch.Take(count, 1, extended: true), condition, first);
        RowScaling.Apply(exact, constant, fit.Level, [], Into.Subtract);
        ConstantFit rest = Of(exact.High, constant);
        return fit with { Squares = rest.Squares, LevelError = rest.Level };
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

    /// <summary>The data is overwritten by its residuals.</summary>
    private static ConstantFit Of(Block data, Block constant)
    {
        double exposure = Folding.Dots(constant, [])[0, 0];
        double level = exposure > 0 ? Folding.Dots(data, constant.Column(0))[0, 0] / exposure : 0;
        RowScaling.Apply(data, constant, level, [], Into.Subtract);
        return new ConstantFit(exposure, level, Folding.Dots(data, [])[0, 0]);
    }

    private double DistanceTo(ConstantFit other) => other.Level - Level + (other.LevelError - LevelError);
}
