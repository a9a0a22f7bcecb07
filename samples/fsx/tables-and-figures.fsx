// From a table to a judged fit and a picture, in the forms of the F# layer. The table is made up, with noise of 0.15.
#load "prelude.fsx"
#r "nuget: Sep, 0.18.0"
#r "../../artifacts/lib/Mvga.Data.dll"

open System.IO
open Mvga
open Mvga.FSharp
open Prelude

let path = Path.Combine(__SOURCE_DIRECTORY__, "reactor.csv")

let inputs = [ "temperature"; "time"; "stirring" ]
let data = Table.openFile path |> Table.toProblem inputs "yield"
let fit = data |> Pipeline.fitBest |> Approximant.withNames inputs "yield"

match fit, FitReport.errorEstimate fit.Report with
| Warning.Trusted, Some error -> printfn $"The fit is good to about %.2f{error}."
| Warning.Doubtful(Warning.Outliers message :: _), _ -> printfn $"Look at the rows first. %s{message}"
| _ -> printfn $"{fit.Report}"

fit |> Figure.residuals data |> Figure.withTitle "Yield" |> draw "residuals"

abs ((FitReport.predictionError fit.Report).Value - 0.15)
|> check "error of the noise" 0.05
