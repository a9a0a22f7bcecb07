// u − exp(−|x|²) Δu = f, with u given on the hole and its normal derivative on the ellipse.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let exact (p: float[]) = sin (p[0] * p[1])
let radiusSquared (p: float[]) = p[0] * p[0] + p[1] * p[1]
let coefficient p = exp (-radiusSquared p)
let onHole p = radiusSquared p < 0.3
let domain = Domain.Ellipse(1.0, 2.0) - Domain.Disk 0.5

let hole = NodeSets.boundaryWhere onHole 30 domain
let rim = NodeSets.boundaryWhere (onHole >> not) 96 domain

let boundary =
    BoundaryNodes.Of(hole.Nodes.Concat rim.Nodes, hole.Normals.Concat rim.Normals)

let source p =
    (1.0 + coefficient p * radiusSquared p) * exact p

let slope (p: float[]) (normal: float[]) =
    (normal[0] * p[1] + normal[1] * p[0]) * cos (p[0] * p[1])

let pde =
    Pde.on domain
    |> Pde.equation (Operator.Value - Operator.times coefficient Operator.Laplacian) source
    |> Pde.dirichletWhere onHole exact
    |> Pde.neumannWhere (onHole >> not) slope
    |> Pde.withNodes (NodeSets.interior 504 domain) boundary

let u = Pde.solve 22 pde
let points = NodeSets.halton 5000 domain

largestError (Nodes.sample exact points) (u.Evaluate points)
|> check "error" 1e-10

Figure.Nodes(Pde.toProblem 22 pde) |> draw "poisson-mixed-boundary-nodes"
Figure.Field(u, domain) |> draw "poisson-mixed-boundary"
