// Problems on which polynomials alone converge slowly: a re-entrant corner, holes, and the modes of the L.
#load "prelude.fsx"

open Mvga
open Mvga.FSharp
open Mvga.Plots
open Prelude

let ell =
    Domain.box [ 0.0; 0.0 ] [ 2.0; 2.0 ] - Domain.box [ 1.0; 1.0 ] [ 2.0; 2.0 ]

let u =
    Pde.on ell
    |> Pde.equation Operator.Laplacian (fun _ -> 0.0)
    |> Pde.dirichlet (fun p -> p[0] * p[0])
    |> Pde.solveTo 1e-10

// The reference value is L. N. Trefethen's.
abs (u.EvaluateAt(0.99, 0.99) - 1.0267919261073)
|> check "error beside the corner" 1e-10

Figure.Field(u, ell) |> draw "l-shape"

// A plate that is hot on the left and cold on the right. Its other sides and its holes are insulated.
let sheet = Domain.box [ 0.0; 0.0 ] [ 4.0; 3.0 ]

let hole (x, y, radius) =
    Domain.Disk radius |> Domain.moved [ x; y ]

let plate =
    [ 1.0, 0.9, 0.45; 1.4, 2.2, 0.3; 2.7, 1.9, 0.55; 2.9, 0.6, 0.25 ]
    |> List.map hole
    |> List.fold (-) sheet

let isHot = Domain.lowSide 0 sheet
let isCold = Domain.highSide 0 sheet

let temperature =
    Pde.on plate
    |> Pde.equation Operator.Laplacian (fun _ -> 0.0)
    |> Pde.dirichletWhere isHot (fun _ -> 1.0)
    |> Pde.dirichletWhere isCold (fun _ -> 0.0)
    |> Pde.neumannWhere (fun p -> not (isHot p || isCold p)) (fun _ _ -> 0.0)
    |> Pde.solveTo 1e-9

printfn $"{temperature.Report}"

temperature.Report.ErrorEstimate.Value
|> check "estimated error of the plate" 1e-9

Figure.Field(temperature, plate) |> draw "plate-with-holes"

let modes =
    Pde.on ell
    |> Pde.equation -Operator.Laplacian (fun _ -> 0.0)
    |> Pde.dirichlet (fun _ -> 0.0)
    |> Pde.modes 6

abs (modes[0].Value - 9.639723844022)
|> check "error of the first eigenvalue" 1e-10

let panel (mode: Mode) =
    Figure.Field(mode.Function, ell).WithTitle $"λ = %.7f{mode.Value}"

Figure.Sheet(List.map panel modes) |> draw "modes"
