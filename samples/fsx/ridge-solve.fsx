// A solve stage of your own: a ridge that penalizes the second derivative, in place of least squares.
#load "prelude.fsx"

open System
open System.IO
open MathNet.Numerics.LinearAlgebra
open Mvga
open Mvga.FSharp
open Prelude

let truth (p: float[]) : float = sin (3.0 * p[0])
let interval = Domain.Interval(-1.0, 1.0)
let random = Random 1

let problem =
    NodeSets.grid 30 interval
    |> Problem.sample (fun p -> truth p + 0.1 * (random.NextDouble() - 0.5))

let points = NodeSets.grid 200 interval

let ridge (penalty: float) (data: Observations) (basis: OrthonormalBasis) : Approximant =
    let bending = sqrt penalty * basis.Evaluate(Operator.Partial(0, 0), points)

    let b =
        Array.append (data.ToArray()) (Array.zeroCreate points.Count)
        |> Vector<float>.Build.Dense

    basis |> Pipeline.combineFor data (basis.ToMatrix().Stack(bending).QR().Solve b)

let basis =
    PolynomialSpace.TotalDegree(1, 25)
    |> Pipeline.enumerate
    |> Pipeline.recurse
    |> Pipeline.orthogonalize problem.InnerProduct

let fit = basis |> ridge 3e-6 problem.Data

let errorOf (fit: Approximant) : float =
    fit |> Pipeline.evaluate points |> largestError (Nodes.sample truth points)

// Least squares swings wildly at this degree, and says so.
let plain = basis |> Pipeline.solve problem.Data

match plain with
| Warning.Doubtful((Warning.Oscillation _ & Warning.At(place, value)) :: _) ->
    printfn $"Least squares errs by %.1f{errorOf plain}, and doubts its %.1f{value} at %.2f{place[0]}."
| _ -> failwith "The swing went unnoticed."

printfn $"{fit.Report}"
errorOf fit |> check "error of the ridge" 0.06

// The result answers questions and saves like any other fit.
let top = fit |> Approximant.maximum interval

abs (top.Point[0] - Math.PI / 6.0)
|> check "error of the place of the maximum" 0.03

let path = Path.GetTempFileName()
fit |> Approximant.save path

abs (errorOf (Approximant.load path) - errorOf fit)
|> check "change by saving" 0.0

File.Delete path
