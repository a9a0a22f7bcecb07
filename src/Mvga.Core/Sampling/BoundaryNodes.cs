namespace Mvga;

/// <summary>
/// Nodes on the boundary of a domain, with their outward unit normals. Get them from <see cref="NodeSets.Boundary"/>.
/// </summary>
/// <remarks>Equal when nodes and normals are. The default is refused.</remarks>
public readonly record struct BoundaryNodes
{
    private readonly Nodes _nodes;
    private readonly Nodes _normals;

    private BoundaryNodes(Nodes nodes, Nodes normals)
    {
        _nodes = nodes;
        _normals = normals;
    }

    /// <summary>The points on the boundary.</summary>
    public Nodes Nodes => Initialized(_nodes);

    /// <summary>
    /// One unit vector for each node, pointing out of the domain, and so into a hole.
    /// <see cref="Operator.Directional"/> makes the normal derivative of them.
    /// </summary>
    public Nodes Normals => Initialized(_normals);

    /// <summary>
    /// Nodes from elsewhere, such as a mesh, with an outward direction for each. The directions are scaled to length 1.
    /// </summary>
    public static BoundaryNodes Of(Nodes nodes, Nodes normals)
    {
        Require.That(
            nodes.Count == normals.Count && nodes.Dimension == normals.Dimension,
            $"There are normals for {normals}, but {nodes}."
        );
        double[][] directions = normals.ToRows();
        int zero = Array.FindIndex(directions, direction => Vectors.Norm(direction) == 0);
        Require.That(zero < 0, $"The normal at node {zero} has length 0.");
        return new BoundaryNodes(nodes, Nodes.Of(nodes.Dimension, directions.Select(Vectors.Unit)));
    }

    /// <summary>The part of the boundary whose points pass a test.</summary>
    public BoundaryNodes Where(Func<double[], bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        int[] kept = [.. Nodes.ToRows().Index().Where(node => predicate(node.Item)).Select(node => node.Index)];
        return new BoundaryNodes(Nodes.Subset(kept), Normals.Subset(kept));
    }

    /// <summary>The count and the dimension.</summary>
    public override string ToString() => $"boundary of {_nodes}";

    internal static BoundaryNodes Of(int dimension, SurfacePoint[] pieces) =>
        new(
            Nodes.Of(dimension, pieces.Select(piece => piece.Point)),
            Nodes.Of(dimension, pieces.Select(piece => piece.Normal))
        );

    private static Nodes Initialized(Nodes nodes) =>
        nodes == default
            ? throw Require.Uninitialized(nameof(BoundaryNodes), "NodeSets.Boundary or BoundaryNodes.Of")
            : nodes;
}
