using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>All that a model file holds.</summary>
internal sealed record SavedModel(Model Model, FitReport Report)
{
    /// <summary>One for each axis, or none.</summary>
    public string[] InputNames { get; init; } = [];

    public string? ValueName { get; init; }
}
