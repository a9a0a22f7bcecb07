// u − 0.1 Δu = f on an ellipse with a hole, with u given on both boundaries.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let exact (p: float[]) = exp (p[0] + p[1] / 2.0)
let domain = Domain.Ellipse(1.0, 2.0) - Domain.Disk 0.5

let u =
    Pde.on domain
    |> Pde.equation (Operator.Value - 0.1 * Operator.Laplacian) (fun p -> 0.875 * exact p)
    |> Pde.dirichlet exact
    |> Pde.withNodeCounts 504 126
    |> Pde.solve 22

let points = NodeSets.halton 5000 domain

largestError (Nodes.sample exact points) (u.Evaluate points)
|> check "error" 2e-12

Figure.Error(u, exact, domain) |> draw "poisson-dirichlet"
