// u − exp(−|x|²) Δu = 1 on an ellipse with a hole, with u = 0 on both boundaries. No closed form is known.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let domain = Domain.Ellipse(1.0, 2.0) - Domain.Disk 0.5

let diffusion =
    Operator.Laplacian |> Operator.times (fun p -> exp (-p[0] * p[0] - p[1] * p[1]))

let pde =
    Pde.on domain
    |> Pde.equation (Operator.Value - diffusion) (fun _ -> 1.0)
    |> Pde.dirichlet (fun _ -> 0.0)

// A polynomial on even nodes with equal weights, as in the paper.
let polynomial =
    pde
    |> Pde.withNodes (NodeSets.interior 3650 domain) (NodeSets.boundary 331 domain)
    |> Pde.withWeights 1.0 1.0
    |> Pde.solve 40

printfn $"{polynomial.Report}"

polynomial.Report.Residuals
|> Seq.map _.Largest
|> Seq.max
|> check "residual at the nodes" 1e-2

// The same statement, with the terms of the hole.
let u = Pde.solveTo 1e-9 pde
printfn $"{u.Report}"
u.Report.ErrorEstimate.Value |> check "estimated error" 1e-9

// This value comes from an independent prototype.
abs (u.EvaluateAt(0.0, 1.2) - 0.5318750952) |> check "error at (0, 1.2)" 1e-9

Figure.Field(polynomial, domain) |> draw "poisson-variable-coefficient"
Figure.Field(u, domain) |> draw "poisson-variable-coefficient-singular"
