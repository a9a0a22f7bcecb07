// Interpolation at the Padua points, and derivatives of the result.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let f (p: float[]) =
    exp (-3.0 * (p[0] * p[0] + p[0] * p[1] + p[1] * p[1]))

let sumOfSlopes (p: float[]) = -9.0 * (p[0] + p[1]) * f p

let laplacian (p: float[]) =
    (9.0 * (pown (2.0 * p[0] + p[1]) 2 + pown (p[0] + 2.0 * p[1]) 2) - 12.0) * f p

let square = Domain.box [ -1.0; -1.0 ] [ 1.0; 1.0 ]
let points = NodeSets.grid 41 square

let interpolate degree =
    Problem.ofConditions [ NodeSets.padua degree square |> Condition.sample Operator.Value f ]
    |> Pipeline.fit degree

let error op exact fit =
    Pipeline.evaluateOperator op points fit
    |> largestError (Nodes.sample exact points)

let fit = interpolate 32
error Operator.Value f fit |> check "error of the value" 1e-9

error (Operator.Partial 0 + Operator.Partial 1) sumOfSlopes fit
|> check "error of the sum of first derivatives" 3e-7

error Operator.Laplacian laplacian fit |> check "error of the Laplacian" 3e-5

let degrees = [ 4..4..48 ]

Figure.Convergence(degrees, List.map (interpolate >> error Operator.Value f) degrees)
|> draw "padua-convergence"

Figure.Vectors(fit, square) |> draw "padua-gradient"
