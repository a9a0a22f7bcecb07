using System.Numerics;

namespace Mvga.Pdes.Features;

/// <summary>A ball outside the domain, in a hole or a bay, in which the continued solution may be singular.</summary>
/// <param name="Center">Its centre.</param>
/// <param name="Radius">Its radius, in the coordinates in which the equation is isotropic.</param>
/// <param name="Focus">
/// For an elliptic hole, a focus in those coordinates; the radius is then the mean of the half-axes.
/// </param>
internal sealed record Cavity(double[] Center, double Radius, Complex Focus = default);
