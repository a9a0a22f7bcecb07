// Values inside a disk, and values and gradients on its edge, through the five stages one by one.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let f (p: float[]) = sin (p[0] * p[1])
let slope axis (p: float[]) = p[1 - axis] * cos (p[0] * p[1])
let disk = Domain.Disk 1.0
let edge = (NodeSets.boundary 42 disk).Nodes

let problem =
    Problem.ofConditions
        [ (NodeSets.interior 120 disk).Concat edge |> Condition.sample Operator.Value f
          edge |> Condition.sample (Operator.Partial 0) (slope 0)
          edge |> Condition.sample (Operator.Partial 1) (slope 1) ]

let points = NodeSets.halton 560 disk

let values =
    PolynomialSpace.TotalDegree(2, 10)
    |> Pipeline.enumerate
    |> Pipeline.recurse
    |> Pipeline.orthogonalize problem.InnerProduct
    |> Pipeline.solve problem.Data
    |> Pipeline.evaluate points

largestError (Nodes.sample f points) values |> check "error" 5e-7
Figure.Nodes problem |> draw "hermite-disk-nodes"
Figure.Error(Pipeline.fit 10 problem, f, disk) |> draw "hermite-disk"
