namespace Mvga.Pdes;

/// <summary>One boundary condition, before it has nodes.</summary>
/// <param name="Name">Dirichlet, Neumann or Robin; null for any other.</param>
/// <param name="Operator">Makes the operator for some nodes.</param>
/// <param name="Data">Of the point and the outward normal.</param>
/// <param name="Where">The part on which it holds, or null for all.</param>
internal sealed record BoundaryRule(
    string? Name,
    Func<BoundaryNodes, Operator> Operator,
    Func<double[], double[], double> Data,
    Func<double[], bool>? Where
);
