// A Fourier series of period 4 for 1/(10 − 9x) on [−1, 1], where that function is not periodic.
// With z = exp(iπx/2), such a series is z⁻ⁿ times a polynomial of degree 2n in z, at nodes on half the unit circle.
#load "prelude.fsx"

open System
open System.Numerics
open Mvga
open Prelude

let f (x: float) : float = 1.0 / (10.0 - 9.0 * x)

let z (power: int) (x: float) : Complex =
    Complex.FromPolarCoordinates(1.0, float power * Math.PI * x / 2.0)

let nodes = [| for k in 0..999 -> cos (Math.PI * float k / 999.0) |]
let points = [| -1.0 .. 0.001..1.0 |]

let error (n: int) : float =
    let values = nodes |> Array.map (fun x -> f x * z n x)

    let fit =
        ReferencePipeline.Fit(NumberKind.Complex, Array.map (z 1) nodes, values, 2 * n)

    fit.Evaluate(Array.map (z 1) points)
    |> Array.map2 (fun x value -> (value * z -n x).Real) points
    |> largestError (Array.map f points)

for n in [ 10; 20; 30 ] do
    printfn $"%d{n} frequencies: {error n:``0.0e0``}"

error 40 |> check "error with 40 frequencies" 1e-13
