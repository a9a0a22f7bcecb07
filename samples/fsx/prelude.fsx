// Loaded by the other scripts. It finds the assemblies that "dotnet build" leaves in artifacts/lib.
#r "nuget: MathNet.Numerics, 5.0.0"
#r "nuget: ScottPlot, 5.1.59"
#r "../../artifacts/lib/Mvga.Core.dll"
#r "../../artifacts/lib/Mvga.Reference.dll"
#r "../../artifacts/lib/Mvga.Pipelines.dll"
#r "../../artifacts/lib/Mvga.FSharp.dll"
#r "../../artifacts/lib/Mvga.Plots.dll"

open System.IO
open Mvga.Plots

let largestError (expected: float[]) (actual: float[]) : float =
    Array.map2 (fun a b -> abs (a - b)) expected actual |> Array.reduce max

/// Prints an error, and fails the script if it passes its bound.
let check (what: string) (bound: float) (error: float) : unit =
    printfn $"%s{what}: {error:``0.0e0``} (bound {bound:``0e0``})"

    if not (error <= bound) then
        failwith $"The %s{what} passes its bound."

/// The path of a picture in artifacts/figures.
let figurePath (name: string) : string =
    let folder =
        Directory.CreateDirectory(Path.Combine(__SOURCE_DIRECTORY__, "../../artifacts/figures"))

    Path.Combine(folder.FullName, name + ".png")

/// Saves a picture there.
let draw (name: string) (figure: Figure) : unit =
    figure.Save(figurePath name)
    printfn $"saved %s{figurePath name}"
