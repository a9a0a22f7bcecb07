namespace Mvga.FSharp

open System
open Mvga

/// Linear differential equations on a domain. Functions take a point, and some then take the outward unit normal.
[<RequireQualifiedAccess>]
module Pde =
    let private ofPointAndNormal (f: float[] -> float[] -> float) = Func<float[], float[], float> f

    /// Starts a problem on a domain.
    let on (domain: Domain) : Pde = Pde.On domain

    /// Inside the domain, the operator applied to u equals the source.
    let equation (op: Operator) (source: float[] -> float) (pde: Pde) : Pde = pde.Equation(op, source)

    /// On the whole boundary, u equals a function of the point.
    let dirichlet (value: float[] -> float) (pde: Pde) : Pde = pde.Dirichlet value

    /// On the part of the boundary whose points pass a test, u equals a function of the point.
    let dirichletWhere (part: float[] -> bool) (value: float[] -> float) (pde: Pde) : Pde = pde.Dirichlet(value, part)

    /// On the whole boundary, ∂u/∂n equals a function of the point and the normal.
    let neumann (slope: float[] -> float[] -> float) (pde: Pde) : Pde = pde.Neumann(ofPointAndNormal slope)

    /// On a part of the boundary, ∂u/∂n equals a function of the point and the normal.
    let neumannWhere (part: float[] -> bool) (slope: float[] -> float[] -> float) (pde: Pde) : Pde =
        pde.Neumann(ofPointAndNormal slope, part)

    /// On the whole boundary, a u + b ∂u/∂n equals a function of the point and the normal.
    let robin (a: float) (b: float) (data: float[] -> float[] -> float) (pde: Pde) : Pde =
        pde.Robin(a, b, ofPointAndNormal data)

    /// On a part of the boundary, a u + b ∂u/∂n equals a function of the point and the normal.
    let robinWhere (part: float[] -> bool) (a: float) (b: float) (data: float[] -> float[] -> float) (pde: Pde) : Pde =
        pde.Robin(a, b, ofPointAndNormal data, part)

    /// On a part of the boundary, ∂u/∂n equals a function of the point alone, as u does in `dirichletWhere`.
    let slopeWhere (part: float[] -> bool) (slope: float[] -> float) (pde: Pde) : Pde =
        pde.Neumann(Func<float[], float> slope, part)

    /// On a part of the boundary, a u + b ∂u/∂n equals a function of the point alone.
    let mixedWhere (part: float[] -> bool) (a: float) (b: float) (data: float[] -> float) (pde: Pde) : Pde =
        pde.Robin(a, b, Func<float[], float> data, part)

    /// On the whole boundary, an operator made from the nodes and their normals gives the data.
    let boundary (op: BoundaryNodes -> Operator) (data: float[] -> float[] -> float) (pde: Pde) : Pde =
        pde.Boundary(op, ofPointAndNormal data)

    /// On a part of the boundary, an operator made from the nodes and their normals gives the data.
    let boundaryWhere
        (part: float[] -> bool)
        (op: BoundaryNodes -> Operator)
        (data: float[] -> float[] -> float)
        (pde: Pde)
        : Pde =
        pde.Boundary(op, ofPointAndNormal data, part)

    /// Declares that the part of the boundary whose points pass a test needs no condition.
    let openWhere (part: float[] -> bool) (pde: Pde) : Pde = pde.Open part

    /// Adds a condition at nodes of its own, such as an exact value that pins a pure Neumann problem.
    let andCondition (condition: Condition) (pde: Pde) : Pde = pde.And condition

    /// Sets how many nodes the builder places inside and on the boundary.
    let withNodeCounts (interior: int) (boundary: int) (pde: Pde) : Pde = pde.WithNodeCounts(interior, boundary)

    /// Uses these nodes in place of the builder's own.
    let withNodes (interior: Nodes) (boundary: BoundaryNodes) (pde: Pde) : Pde = pde.WithNodes(interior, boundary)

    /// Gives every interior row one weight and every boundary row another.
    let withWeights (interior: float) (boundary: float) (pde: Pde) : Pde = pde.WithWeights(interior, boundary)

    /// Places other nodes in the same way.
    let withSeed (seed: int) (pde: Pde) : Pde = pde.WithSeed seed

    /// The least-squares problem for a total degree.
    let toProblem (degree: int) (pde: Pde) : Problem = pde.ToProblem degree

    /// Solves at a total degree, and estimates the error.
    let solve (degree: int) (pde: Pde) : Approximant = pde.Solve degree

    /// Solves at a total degree, with options.
    let solveWith (options: FitOptions) (degree: int) (pde: Pde) : Approximant = pde.Solve(degree, options)

    /// Solves to a relative tolerance, with the singular terms of each hole, corner and change of condition.
    let solveTo (tolerance: float) (pde: Pde) : Approximant = pde.SolveTo tolerance

    /// Solves to a relative tolerance, with options.
    let solveToWith (options: FitOptions) (tolerance: float) (pde: Pde) : Approximant = pde.SolveTo(tolerance, options)

    /// The eigenvalues of least size, to a relative 1e-9, with their eigenfunctions. All data must be zero.
    let modes (count: int) (pde: Pde) : Mode list = List.ofSeq (pde.Modes count)

    /// The eigenvalues of least size, with options and a relative tolerance.
    let modesWith (options: FitOptions) (tolerance: float) (count: int) (pde: Pde) : Mode list =
        List.ofSeq (pde.Modes(count, tolerance, options))

    /// The eigenvalues nearest to a value, to a relative 1e-9.
    let modesNear (value: float) (count: int) (pde: Pde) : Mode list =
        List.ofSeq (pde.ModesNear(value, count))

    /// The lowest eigenvalues, be they negative, to a relative 1e-9.
    let lowestModes (count: int) (pde: Pde) : Mode list = List.ofSeq (pde.LowestModes count)
