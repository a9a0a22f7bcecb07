// The conformal map of a region onto the unit disk is g(z) = z exp h(z), where Re h = −log |z| on the boundary.
// h is a complex polynomial: the reference gives its basis, and a real least-squares problem its coefficients.
#load "prelude.fsx"

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Mvga
open Prelude

let outline (count: int) : Complex[] =
    [| for k in 0..count ->
           let angle = Math.Tau * float k / float count
           Complex.FromPolarCoordinates(1.0 + 0.12 * cos (3.0 * angle) + 0.1 * sin (2.0 * angle), angle) |]

let degree = 100
let z = outline 600

let basis =
    let steps =
        PolynomialSpace.TotalDegree(1, degree)
        |> ReferencePipeline.Enumerate
        |> ReferencePipeline.Recurse

    ReferencePipeline.Orthogonalize(steps, ReferenceRows.Values(NumberKind.Complex, z))

// Re Σ cₖ qₖ = Σ (Re cₖ Re qₖ − Im cₖ Im qₖ). The imaginary constant would only turn the disk, and is left out.
let h =
    let q = basis.Q()

    let columns =
        Array.append (q |> Array.map (Array.map _.Real)) (q[1..] |> Array.map (Array.map (fun v -> -v.Imaginary)))

    let data = z |> Array.map (fun v -> -log v.Magnitude) |> Vector<float>.Build.Dense
    let c = Matrix<float>.Build.DenseOfColumnArrays(columns).QR().Solve data
    basis.Combine [ for k in 0..degree -> Complex(c[k], (if k = 0 then 0.0 else c[degree + k])) ]

let g (points: Complex[]) : Complex[] =
    Array.map2 (fun v exponent -> v * Complex.Exp exponent) points (h.Evaluate points)

// The inverse map is one more fit, with nodes and values exchanged.
let inverse = ReferencePipeline.Fit(NumberKind.Complex, g z, z, degree)

// By the maximum principle, the error of log |g| is nowhere larger than on the boundary.
g (outline 997)
|> Array.map (fun (w: Complex) -> abs (w.Magnitude - 1.0))
|> Array.max
|> check "error of |g| on the boundary" 1e-7

let inner = outline 50 |> Array.map (fun v -> 0.7 * v)

Array.map2 (fun (a: Complex) (b: Complex) -> (a - b).Magnitude) inner (inverse.Evaluate(g inner))
|> Array.max
|> check "error of the way there and back" 1e-7

let plot = new ScottPlot.Plot()

let trace (width: float32) (curve: float -> Complex) : unit =
    let image = inverse.Evaluate [| for k in 0..300 -> curve (float k / 300.0) |]

    let line =
        plot.Add.ScatterLine(image |> Array.map _.Real, image |> Array.map _.Imaginary, ScottPlot.Colors.Navy)

    line.LineWidth <- width

for k in 1..10 do
    trace (if k = 10 then 3.0f else 1.0f) (fun t -> Complex.FromPolarCoordinates(float k / 10.0, Math.Tau * t))

for k in 1..36 do
    trace 1.0f (fun t -> Complex.FromPolarCoordinates(t, Math.Tau * float k / 36.0))

plot.Title "Circles and rays of the unit disk, mapped into the region"
plot.HideGrid() |> ignore
plot.Axes.SetLimits(-1.3, 1.3, -1.3, 1.3)
plot.Axes.SquareUnits()
plot.SavePng(figurePath "conformal-map", 700, 700) |> ignore
