namespace Mvga.FSharp

open Mvga

/// Bounded regions. They also combine with + (union), - (difference) and * (intersection).
[<RequireQualifiedAccess>]
module Domain =
    /// The box along the axes between a lowest and a highest corner.
    let box (low: seq<float>) (high: seq<float>) : Domain =
        Domain.Box(Array.ofSeq low, Array.ofSeq high)

    /// The polygon with these vertices, in either orientation.
    let polygon (vertices: seq<float * float>) : Domain =
        Domain.Polygon(Nodes.FromRows [| for x, y in vertices -> [| x; y |] |])

    /// The points of a box at which a function is at most zero.
    let levelSet (low: seq<float>) (high: seq<float>) (level: float[] -> float) : Domain =
        Domain.LevelSet(level, Array.ofSeq low, Array.ofSeq high)

    /// Shifts the domain by one distance along each axis.
    let moved (offset: seq<float>) (domain: Domain) : Domain = domain.Moved(Array.ofSeq offset)

    /// Stretches the domain about the origin, by one factor or by one for each axis.
    let scaled (factors: seq<float>) (domain: Domain) : Domain = domain.Scaled(Array.ofSeq factors)

    /// Turns the domain about the origin by an angle in radians, from axis 0 toward axis 1.
    let rotated (angle: float) (domain: Domain) : Domain = domain.Rotated angle

    /// Whether a point is on the side of the domain where a coordinate is least.
    let lowSide (axis: int) (domain: Domain) : float[] -> bool = domain.LowSide(axis).Invoke

    /// Whether a point is on the side of the domain where a coordinate is greatest.
    let highSide (axis: int) (domain: Domain) : float[] -> bool = domain.HighSide(axis).Invoke

    /// Whether a point is on the boundary of the domain, such as the wall of a hole.
    let isOnBoundary (domain: Domain) (point: float[]) : bool = domain.IsOnBoundary point

/// Nodes in a domain, with seed 0. The methods of the class of the same name take other seeds.
[<RequireQualifiedAccess>]
module NodeSets =
    /// Well-spaced nodes inside the domain.
    let interior (count: int) (domain: Domain) : Nodes = NodeSets.Interior(domain, count)

    /// Well-spaced nodes on the boundary, holes included, with outward normals.
    let boundary (count: int) (domain: Domain) : BoundaryNodes = NodeSets.Boundary(domain, count)

    /// Well-spaced nodes on the part of the boundary whose points pass a test.
    let boundaryWhere (part: float[] -> bool) (count: int) (domain: Domain) : BoundaryNodes =
        NodeSets.Boundary(domain, count, part)

    /// The first points of the Halton sequence that fall in the domain.
    let halton (count: int) (domain: Domain) : Nodes = NodeSets.Halton(domain, count)

    /// Independent, uniformly random points of the domain.
    let random (count: int) (domain: Domain) : Nodes = NodeSets.Random(domain, count)

    /// The points in the domain of an even grid over its box, with this many along each axis.
    let grid (perAxis: int) (domain: Domain) : Nodes = NodeSets.Grid(domain, perAxis)

    /// The points in the domain of a Chebyshev grid over its box, with this many along each axis.
    let chebyshev (perAxis: int) (domain: Domain) : Nodes = NodeSets.Chebyshev(domain, perAxis)

    /// The Padua points of a rectangle, for interpolating at a total degree.
    let padua (degree: int) (rectangle: Domain) : Nodes = NodeSets.Padua(rectangle, degree)

/// Nodes on a boundary, with their outward normals.
[<RequireQualifiedAccess>]
module BoundaryNodes =
    /// Those whose points pass a test.
    let where (part: float[] -> bool) (nodes: BoundaryNodes) : BoundaryNodes = nodes.Where part

/// Nodes with weights, for functions that are costly to evaluate.
[<RequireQualifiedAccess>]
module WeightedNodes =
    /// Few weighted nodes that serve a space nearly as well as a dense set.
    let christoffel (space: PolynomialSpace) (domain: Domain) : WeightedNodes =
        WeightedNodes.Christoffel(domain, space)

    /// The weighted condition that the polynomial equals a function, which is called once for each node.
    let sample (f: float[] -> float) (nodes: WeightedNodes) : Condition = nodes.Sample f
