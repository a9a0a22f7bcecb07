// Values and two of the three first derivatives at random nodes in a cube.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let pi = System.Math.PI
let squares = [| 1.0; 2.0; 2.0 |]

let f (p: float[]) =
    Array.sum [| for i in 0..2 -> squares[i] * p[i] * p[i] + sin (pi * p[i]) / 2.0 |]
    + sin (p[0] * p[1] * p[2])

let slope i (p: float[]) =
    2.0 * squares[i] * p[i]
    + pi * cos (pi * p[i]) / 2.0
    + p[(i + 1) % 3] * p[(i + 2) % 3] * cos (p[0] * p[1] * p[2])

let cube = Domain.box [ -1.0; -1.0; -1.0 ] [ 1.0; 1.0; 1.0 ]
let nodes = NodeSets.random 2000 cube

let fit =
    Problem.ofConditions
        [ nodes |> Condition.sample Operator.Value f
          nodes |> Condition.sample (Operator.Partial 0) (slope 0)
          nodes |> Condition.sample (Operator.Partial 2) (slope 2) ]
    |> Pipeline.fit 13

let points = NodeSets.grid 32 cube
largestError (Nodes.sample f points) (fit.Evaluate points) |> check "error" 1e-3
Figure.Slice(fit, cube, 2, 0.5) |> draw "hermite-cube"
