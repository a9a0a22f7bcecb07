// The README's five stages, the laws that check them, and the first two stages in ways of your own.
#r "nuget: FsCheck, 3.6.0"
#load "prelude.fsx"
#r "../../artifacts/lib/Mvga.Testing.dll"

open Mvga
open Mvga.FSharp
open Mvga.Testing
open Prelude

let fitter (problem: Problem) (space: PolynomialSpace) : Approximant =
    space
    |> Pipeline.enumerate // its terms, in order
    |> Pipeline.recurse // how each follows from earlier ones
    |> Pipeline.orthogonalize problem.InnerProduct // a basis with AᵀA = I
    |> Pipeline.solve problem.Data // coefficients, and a report

fitter |> Laws.ofPipeline |> Laws.all |> List.iter (Law.check 10)

let largestPower (term: MultiIndex) : int =
    [ 0 .. term.Dimension - 1 ] |> List.maxBy (fun axis -> term[axis])

let mine (problem: Problem) (space: PolynomialSpace) : Approximant =
    space
    |> Pipeline.enumerateBy (fun term -> term.Order, Array.rev (term.ToArray()))
    |> Pipeline.recurseBy largestPower
    |> Pipeline.orthogonalize problem.InnerProduct
    |> Pipeline.solve problem.Data

let law = mine |> Laws.ofPipeline |> Laws.matchesReference

law
|> Law.without [ FitFeatures.ChosenTerms; FitFeatures.PerAxisDegrees ]
|> Law.check 10

// That recurrence does not suit every space, and the law finds the simplest one that it does not.
match law |> Law.tryFindFailure 100 with
| Some failure -> printfn $"{failure}"
| None -> failwith "An invalid recurrence went unnoticed."

let cubic (p: float[]) : float = p[0] - pown p[0] 3
let problem = NodeSets.grid 9 (Domain.Interval(0.0, 1.0)) |> Problem.sample cubic
let points = Nodes.ofColumns [ [ -0.5; 0.3 ] ]

let odd =
    PolynomialSpace.TotalDegree(1, 5)
    |> PolynomialSpace.where (fun term -> term.Order % 2 = 1)

let values = fitter problem odd |> Pipeline.evaluate points

largestError (Nodes.sample cubic points) values |> check "error" 1e-14
