// From a table to a fit, its best setting and its sensitivities.
// The table is made up: a cubic whose top is 82 at (84, 38, 600), plus noise of standard deviation 0.15.
#load "prelude.fsx"
#r "nuget: Sep, 0.18.0"
#r "../../artifacts/lib/Mvga.Data.dll"

open System.IO
open Mvga
open Mvga.Data
open Mvga.FSharp
open Mvga.Plots
open Prelude

let path = Path.Combine(__SOURCE_DIRECTORY__, "reactor.csv")

let inputs = [| "temperature"; "time"; "stirring" |]
let rows = Table.Open(path).Read(ColumnRoles.Of(inputs, "yield"))
let fit = Pipeline.Fit(rows.Problem).WithNames(inputs, "yield")

let settings = Domain.box fit.Low fit.High
let best = fit |> Approximant.maximum settings
let shares = fit |> Approximant.sensitivity settings
printfn $"The best yield is {best}\n{shares}"

Figure.Sensitivities shares |> draw "sensitivities"

abs (best.Value - 82.0) |> check "error of the best yield" 0.2
abs (best.Point[0] - 84.0) |> check "error of the best temperature" 0.5
shares.Total[2] |> check "share of the stirring" 0.02

// The other F# forms, on the same fit.
let volume = 40.0 * 50.0 * 600.0
let total = fit |> Approximant.integrate settings
abs (total.Value / volume - shares.Mean) |> check "error of the mean" 1e-12

let outflow =
    fit
    |> Approximant.integrateBoundary (fun nodes -> Operator.Directional nodes.Normals) settings

let sources = fit |> Approximant.integrateOperator Operator.Laplacian settings

abs (outflow.Value / sources.Value - 1.0)
|> check "error of the divergence theorem" 1e-12

let quick = fit |> Approximant.compile 1e-9 settings

abs (quick.EvaluateAt(80.0, 30.0, 500.0) - fit.EvaluateAt(80.0, 30.0, 500.0))
|> check "error of the compiled fit" 1e-9
