// Nodes on a sphere, where 220 of the 560 polynomials vanish, and the tangential field n × ∇p of the fit.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let phase (p: float[]) = p[0] - p[1] + 2.0 * p[2]

let f (p: float[]) =
    5.0 * p[0] * p[1] * p[2] * cos (phase p)

let slope i (p: float[]) =
    let wavenumber = [| 1.0; -1.0; 2.0 |].[i]
    let others = p[(i + 1) % 3] * p[(i + 2) % 3]
    5.0 * others * (cos (phase p) - wavenumber * p[i] * sin (phase p))

let ontoSphere (p: float[]) =
    let radius = sqrt (Array.sumBy (fun x -> x * x) p)
    Array.map (fun x -> x / radius) p

let nodes = NodeSets.random 1000 (Domain.Ball 1.0) |> Nodes.map ontoSphere

let fit =
    Problem.ofConditions
        [ nodes |> Condition.sample Operator.Value f
          nodes |> Condition.sample (Operator.Partial 1) (slope 1) ]
    |> Pipeline.fit 13

/// On the unit sphere, each point is its own normal.
let curl (points: Nodes) (partial: int -> float[]) =
    let term a b =
        Array.map2 (*) (points.Column(a % 3)) (partial (b % 3))

    Nodes.ofColumns [ for i in 0..2 -> Array.map2 (-) (term (i + 1) (i + 2)) (term (i + 2) (i + 1)) ]

let fittedCurl points =
    curl points (fun i -> fit.Evaluate(Operator.Partial i, points))

let flatten (vectors: Nodes) = Array.concat (vectors.ToRows())
let points = NodeSets.Sphere 1806
let exactCurl = curl points (fun i -> Nodes.sample (slope i) points)

printfn $"{fit.Report}"
float (abs (fit.Report.Rank - 340)) |> check "distance of the rank from 340" 0.0

largestError (Nodes.sample f points) (fit.Evaluate points)
|> check "error of the value" 3e-7

largestError (flatten exactCurl) (flatten (fittedCurl points))
|> check "error of n × ∇p" 3e-6

Figure.Sphere(fit, fittedCurl).WithColorLabel("p").WithTitle("n × ∇p")
|> draw "sphere-surface-curl"
