// Holds fit.mvga against the in-memory fit of all.csv, both in the current folder.
#r "nuget: MathNet.Numerics, 5.0.0"
#r "../artifacts/lib/Mvga.Core.dll"
#r "../artifacts/lib/Mvga.Pipelines.dll"

open Mvga

let rows =
    System.IO.File.ReadAllLines "all.csv"
    |> Array.tail
    |> Array.map (fun line -> line.Split ',' |> Array.map float)

let nodes = Nodes.FromRows(rows |> Array.map (Array.take 2))
let merged = Approximant.Load "fit.mvga"

let whole =
    Pipeline.Fit(Problem.Of(Condition.Values(nodes, rows |> Array.map Array.last)), merged.Space)

let difference =
    Array.map2 (fun a b -> abs (a - b)) (merged.Evaluate nodes) (whole.Evaluate nodes)
    |> Array.reduce max

printfn $"The fits differ by {difference}."

exit (
    if difference <= 1e-10 && merged.Report.RowCount = rows.LongLength then
        0
    else
        1
)
