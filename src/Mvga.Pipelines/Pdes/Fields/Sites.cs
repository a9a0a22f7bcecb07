namespace Mvga.Pdes.Fields;

/// <summary>One derivative of one unknown, at some nodes.</summary>
internal readonly record struct Slot(Unknown Unknown, Nodes Nodes, MultiIndex Derivative);

/// <summary>The unknowns as known functions: a guess, or a solution.</summary>
internal delegate double[] State(Slot slot);

/// <summary>Points at which fields are evaluated, with all that a field may depend on there.</summary>
internal sealed record Sites(Nodes Nodes, CancellationToken Cancellation)
{
    /// <summary>Where the unknowns are read. They differ from the nodes only at a <see cref="Jump"/>.</summary>
    public Nodes Places { get; init; } = Nodes;

    public Nodes? Normals { get; init; }

    public State State { get; init; } = Uniform(0);

    public double Eigenvalue { get; init; }

    /// <summary>
    /// The scale of each axis, for differences. Without it a function stands in for its own derivatives, which serves
    /// a scan for where they are rough.
    /// </summary>
    public double[]? Lengths { get; init; }

    /// <summary>What users' functions gave, so that each is asked once. Changed copies of the sites share it.</summary>
    public Dictionary<(Field, Nodes, MultiIndex), double[]> Samples { get; } = [];

    public BoundaryNodes Boundary =>
        BoundaryNodes.Of(
            Nodes,
            Normals ?? throw new ArgumentException("Field.Normal has a value only in a condition on a boundary.")
        );

    public static Sites On(int dimension, SurfacePoint[] points, CancellationToken cancellation)
    {
        var boundary = BoundaryNodes.Of(dimension, points);
        return new Sites(boundary.Nodes, cancellation) { Normals = boundary.Normals };
    }

    /// <summary>The state in which every derivative of every unknown has one value.</summary>
    public static State Uniform(double value) => slot => [.. Enumerable.Repeat(value, slot.Nodes.Count)];

    public double[] Filled(double value) => [.. Enumerable.Repeat(value, Nodes.Count)];
}
