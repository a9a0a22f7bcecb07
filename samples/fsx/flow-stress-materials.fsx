// Systems of equations: a flow, a stressed plate, and two materials.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let dx, dy, laplacian = Operator.Partial 0, Operator.Partial 1, Operator.Laplacian
let nx, ny = Field.normal 0, Field.normal 1

// Navier-Stokes flow at Re 20 in a cavity whose lid moves.
let cavity = Domain.box [ -1.0; -1.0 ] [ 1.0; 1.0 ]
let isLid = Domain.highSide 1 cavity
let u, v, p = Field.unknown cavity, Field.unknown cavity, Field.unknown cavity

let flow =
    Equations.ofUnknowns [ u; v; p ]
    |> Equations.inside cavity (u * u[dx] + v * u[dy] + p[dx] - u[laplacian] / 10.0)
    |> Equations.inside cavity (u * v[dx] + v * v[dy] + p[dy] - v[laplacian] / 10.0)
    |> Equations.inside cavity (u[dx] + v[dy])
    |> Equations.onBoundary cavity (u - Field.ofFunction (fun q -> if isLid q then 1.0 else 0.0))
    |> Equations.onBoundary cavity v
    |> Equations.at [ 0.0; 0.0 ] p
    |> Equations.solveTo 1e-2

flow[u].Report.ErrorEstimate.Value |> check "estimated error of the flow" 1e-2

Figure.Vectors((fun points -> Nodes.FromColumns(flow[u].Evaluate points, flow[v].Evaluate points)), cavity)
|> draw "cavity-flow"

// Cook's membrane: plane stress in a tapered plate, clamped on the left and sheared on the right.
let plate =
    Domain.Polygon(Nodes.FromColumns([| 0.0; 48.0; 48.0; 0.0 |], [| 0.0; 44.0; 60.0; 44.0 |]))

let isClamped, isLoaded = Domain.lowSide 0 plate, Domain.highSide 0 plate
let a, b = Field.unknown plate, Field.unknown plate
let nu = 1.0 / 3.0
let sxx = (a[dx] + nu * b[dy]) / (1.0 - nu * nu)
let syy = (b[dy] + nu * a[dx]) / (1.0 - nu * nu)
let sxy = (a[dy] + b[dx]) / (2.0 + 2.0 * nu)
let load = Field.ofFunction (fun q -> if isLoaded q then 1.0 / 16.0 else 0.0)

let membrane =
    Equations.ofUnknowns [ a; b ]
    |> Equations.inside plate (sxx[dx] + sxy[dy])
    |> Equations.inside plate (sxy[dx] + syy[dy])
    |> Equations.onBoundaryWhere isClamped plate a
    |> Equations.onBoundaryWhere isClamped plate b
    |> Equations.onBoundaryWhere (isClamped >> not) plate (sxx * nx + sxy * ny)
    |> Equations.onBoundaryWhere (isClamped >> not) plate (sxy * nx + syy * ny - load)
    |> Equations.solveTo 1e-4

abs (membrane[b].EvaluateAt(48.0, 52.0) - 23.968)
|> check "error of the deflection" 1e-3

let vonMises = sqrt (sxx ** 2.0 - sxx * syy + syy ** 2.0 + 3.0 * sxy ** 2.0)

Figure.Field((fun points -> membrane.Evaluate(vonMises, points)), plate).WithColorLabel "von Mises stress"
|> draw "cook-membrane"

// Heat crosses a square with an elliptic inclusion that conducts ten times as well.
let square = Domain.box [ -1.0; -1.0 ] [ 1.0; 1.0 ]
let inclusion = Domain.Ellipse(0.6, 0.3).Rotated 0.5
let matrix = square - inclusion
let inner, outer = Field.unknown inclusion, Field.unknown matrix
let outward (f: Field) = nx * f[dx] + ny * f[dy]

let heat =
    Equations.ofUnknowns [ inner; outer ]
    |> Equations.inside inclusion inner[laplacian]
    |> Equations.inside matrix outer[laplacian]
    |> Equations.onBoundary inclusion (inner - outer)
    |> Equations.onBoundary inclusion (10.0 * outward inner - outward outer)
    |> Equations.onBoundary square (outer - Field.coordinate 0)
    |> Equations.solveTo 1e-9

heat[outer].Report.ErrorEstimate.Value
|> check "estimated error of the temperature" 1e-9

let temperature (point: float[]) =
    heat[if inclusion.Contains point then inner else outer].EvaluateAt point

Figure.Field((fun (points: Nodes) -> points.Sample temperature), square)
|> draw "two-materials"
