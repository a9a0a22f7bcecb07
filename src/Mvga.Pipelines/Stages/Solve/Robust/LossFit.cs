using Mvga.Numerics;

namespace Mvga.Stages.Solve.Robust;

/// <summary>Where an iteration ended. Sizes are in units of the data's scale.</summary>
/// <param name="Coefficients">Of the members.</param>
/// <param name="HasConverged">Whether it reached the minimum.</param>
internal sealed record LossFit(Block Coefficients, bool HasConverged)
{
    /// <summary>See <see cref="FitReport.LossScale"/>.</summary>
    public double? Scale { get; init; }

    /// <summary>See <see cref="FitReport.LossValue"/>.</summary>
    public double? Value { get; init; }

    /// <summary>See <see cref="FitReport.LossLowerBound"/>.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Whether the rows that kept their weight are too few to determine the fit.</summary>
    public bool HasLostRank { get; init; }
}
