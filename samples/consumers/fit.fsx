#r "nuget: Mvga.FSharp, 1.1.0"

open Mvga
open Mvga.FSharp

let heights =
    NodeSets.halton 2000 (Domain.Disk 1.0)
    |> Condition.sample Operator.Value (fun p -> sin (p[0] * p[1]))

Problem.ofConditions [ heights ]
|> Pipeline.fit 20
|> Approximant.evaluateAt [| 0.5; 0.2 |]
|> printfn "%.15f"
