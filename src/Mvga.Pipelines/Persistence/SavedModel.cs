using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>All that a model file holds.</summary>
internal sealed record SavedModel(Model Model, FitReport Report);
