using Mvga.Bases;

namespace Mvga.Selection;

/// <summary>The allowance that the choice of a model makes for designed experiments.</summary>
/// <remarks>
/// Central composite and Box–Behnken designs put all runs on or near a sphere, but for repeated ones at the centre.
/// The centre then decides the curvature alone, by design. That the other runs cannot predict it says nothing against
/// a quadratic.
/// </remarks>
internal static class ResponseSurface
{
    /// <summary>A node whose leverage is this near to 1 decides a term alone.</summary>
    public const double LeastSlack = 0.05;

    /// <summary>A centre lies within this share of the box from its middle, along every axis.</summary>
    private const double Central = 0.1;

    /// <summary>Whether a fit is the one for which such designs are made.</summary>
    public static bool Is(int dimension, int degree) => dimension > 1 && degree == 2;

    public static bool IsCentre(double[] node, Box box)
    {
        double Offset(int axis) => Math.Abs(node[axis] - box.Middle(axis));
        return Enumerable.Range(0, node.Length).All(axis => Offset(axis) <= Central * box.Length(axis));
    }
}
