// The F# snippets of the manual.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let exact (p: float[]) = exp (p[0] + p[1] / 2.0)

let u =
    Domain.Ellipse(1.0, 2.0) - Domain.Disk 0.5
    |> Pde.on
    |> Pde.equation (Operator.Value - 0.1 * Operator.Laplacian) (fun p -> 0.875 * exact p)
    |> Pde.dirichlet exact
    |> Pde.solve 22

printfn $"{u.Report}"
abs (u.EvaluateAt(0.7, 0.7) - exact [| 0.7; 0.7 |]) |> check "error" 1e-12

let nodes = Nodes.ofColumns [ [ 0.0..0.1..3.0 ] ]

let problem =
    Problem.ofConditions [ nodes |> Condition.sample Operator.Value (fun p -> sin (3.0 * p[0])) ]

let choice = problem |> Pipeline.chooseDegree 20
let slopes = choice.Fit |> Pipeline.evaluateOperator (Operator.Partial 0) nodes

largestError (nodes |> Nodes.sample (fun p -> 3.0 * cos (3.0 * p[0]))) slopes
|> check "error of the slope" 1e-6

Figure.Curve(choice.Fit, problem) |> draw "curve"
