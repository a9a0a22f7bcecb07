// u − exp(−|x|²) Δu = 1 on an ellipse with a hole, with u = 0 on both boundaries. No closed form is known.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let domain = Domain.Ellipse(1.0, 2.0) - Domain.Disk 0.5

let diffusion =
    Operator.Laplacian |> Operator.times (fun p -> exp (-p[0] * p[0] - p[1] * p[1]))

// Even nodes and equal weights, as in the paper.
let u =
    Pde.on domain
    |> Pde.equation (Operator.Value - diffusion) (fun _ -> 1.0)
    |> Pde.dirichlet (fun _ -> 0.0)
    |> Pde.withNodes (NodeSets.interior 3650 domain) (NodeSets.boundary 331 domain)
    |> Pde.withWeights 1.0 1.0
    |> Pde.solve 40

printfn $"{u.Report}"

u.Report.Residuals
|> Seq.map _.Largest
|> Seq.max
|> check "residual at the nodes" 1e-2

Figure.Field(u, domain) |> draw "poisson-variable-coefficient"
