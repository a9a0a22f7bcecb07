// The README's five stages, and a law that checks them.
#r "nuget: FsCheck, 3.6.0"
#load "prelude.fsx"
#r "../../artifacts/lib/Mvga.Testing.dll"

open Mvga
open Mvga.FSharp
open Mvga.Testing
open Prelude

let fitter (problem: Problem) (space: PolynomialSpace) =
    space
    |> Pipeline.enumerate // its terms, in order
    |> Pipeline.recurse // how each follows from earlier ones
    |> Pipeline.orthogonalize problem.InnerProduct // a basis with AᵀA = I
    |> Pipeline.solve problem.Data // coefficients, and a report

let mine =
    Fitter(fun problem space ->
        let fit = fitter problem space
        Evaluator(fun op points -> fit |> Pipeline.evaluateOperator op points))

Laws.ReproducesPolynomials(mine).Check(count = 100, seed = 0)

let cubic (p: float[]) = p[0] - pown p[0] 3
let nodes = NodeSets.grid 9 (Domain.Interval(0.0, 1.0))

let problem =
    Problem.ofConditions [ nodes |> Condition.sample Operator.Value cubic ]

let points = Nodes.ofColumns [ [ -0.5; 0.3 ] ]

let odd =
    PolynomialSpace.TotalDegree(1, 5)
    |> PolynomialSpace.where (fun term -> term.Order % 2 = 1)

let values = fitter problem odd |> Pipeline.evaluate points

largestError (Nodes.sample cubic points) values |> check "error" 1e-14
