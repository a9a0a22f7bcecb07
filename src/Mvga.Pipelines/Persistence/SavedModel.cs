using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>All that a model file holds.</summary>
internal sealed record SavedModel(Model Model, FitReport Report)
{
    /// <summary>One for each axis, or none.</summary>
    public string[] InputNames { get; init; } = [];

    public string? ValueName { get; init; }

    /// <summary>The way from the user's units to the model's; null where they are the same.</summary>
    public Scales? Scales { get; init; }

    /// <summary>Null if none was made, as for a stream or an equation.</summary>
    public Lazy<NodeSummary?>? NodeSummary { get; init; }

    /// <summary>The same model, taken as one of the logarithms of some inputs or of its value.</summary>
    public SavedModel On(Scales scales)
    {
        int count = scales.Inputs.Length;
        Require.That(count == Model.Space.Dimension, $"There are {count} scales for {Model.Space.Dimension} axes.");
        Require.That(scales.IsLinear || Model.Family.IsPolynomial, $"Only a polynomial can have logarithmic scales.");
        return this with { Scales = scales.IsLinear ? null : scales };
    }
}
