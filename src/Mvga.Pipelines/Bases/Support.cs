namespace Mvga.Bases;

/// <summary>Where the nodes were, in the little that a model needs to tell interpolation from extrapolation.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="LargestDeviation">
/// The standard error of the value at the worst node, if the weighted data has errors of size 1. That is the length
/// of the orthonormal members' values there, or the reciprocal root of the Christoffel function.
/// </param>
internal sealed record Support(Box Box, double LargestDeviation);
