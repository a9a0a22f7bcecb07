namespace Mvga.Compiling;

/// <summary>What is to be compiled.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Shape">The domain.</param>
/// <param name="Tolerance">The error that the user allows.</param>
/// <param name="Allowed">The same on the scale of the model's value.</param>
internal sealed record Job(Approximant Fit, Shape Shape, double Tolerance, double Allowed);
