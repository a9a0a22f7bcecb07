namespace Mvga.Workflows.Pdes;

/// <summary>One boundary condition, before it has nodes.</summary>
internal sealed record BoundaryRule(
    string? Name,
    Func<BoundaryNodes, Operator> Operator,
    Func<double[], double[], double> Data,
    Func<double[], bool>? Where
);

/// <summary>Everything that was said to a <see cref="Pde"/>. A null leaves the choice to the builder.</summary>
internal sealed record PdeStatement(Domain Domain)
{
    public Operator Operator { get; init; }

    public Func<double[], double>? Source { get; init; }

    public BoundaryRule[] Boundary { get; init; } = [];

    public Condition[] Further { get; init; } = [];

    public (int Interior, int Boundary)? Counts { get; init; }

    public (Nodes Interior, BoundaryNodes Boundary)? Nodes { get; init; }

    public (double Interior, double Boundary)? Weights { get; init; }

    public int Seed { get; init; }
}
