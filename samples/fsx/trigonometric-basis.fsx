// An orthogonalize stage of your own: sines and cosines in place of polynomials, at scattered nodes.
#load "prelude.fsx"

open System
open Mvga
open Mvga.FSharp
open Prelude

let truth (p: float[]) : float = exp (sin p[0])
let period = Domain.Interval(0.0, Math.Tau)
let problem = NodeSets.random 200 period |> Problem.sample truth

let waves: (float[] -> float) list =
    [ fun _ -> 1.0
      for k in 1.0 .. 14.0 do
          fun p -> cos (k * p[0])
          fun p -> sin (k * p[0]) ]

let fit =
    waves
    |> Pipeline.orthogonalizeFunctions problem.InnerProduct
    |> Pipeline.solve problem.Data

printfn $"{fit.Report}"

// Unlike a polynomial, it holds for all later periods too.
let later = NodeSets.grid 100 (Domain.Interval(100.0, 110.0))

fit
|> Pipeline.evaluate later
|> largestError (Nodes.sample truth later)
|> check "error in a later period" 1e-13

let points = NodeSets.grid 100 period

fit
|> Pipeline.evaluateOperator (Operator.Partial 0) points
|> largestError (points |> Nodes.sample (fun p -> cos p[0] * truth p))
|> check "error of the slope" 1e-10

// The integral is 2π I₀(1).
abs ((Approximant.integrate period fit).Value - 7.954926521012845)
|> check "error of the integral" 1e-12

abs ((Approximant.maximum period fit).Value - Math.E)
|> check "error of the maximum" 1e-12

Approximant.rootsAtLevel 1.0 1.0 7.0 fit
|> Array.ofSeq
|> largestError [| Math.PI; Math.Tau |]
|> check "error of the crossings" 1e-12
