// Checks another implementation with Mvga.Testing: the paper's algorithms in one variable, as printed and as corrected.
#r "nuget: FsCheck, 3.6.0"
#load "prelude.fsx"
#r "../../artifacts/lib/Mvga.Testing.dll"

open Mvga
open Mvga.FSharp
open Mvga.Testing

/// A polynomial is its value and first three derivatives at any x. `start` is that of the first member.
let arnoldi (start: float[]) (problem: Problem) (space: PolynomialSpace) : Operator -> Nodes -> float[] =
    let timesX x (q: float[]) =
        q
        |> Array.mapi (fun k qk -> x * qk + (if k = 0 then 0.0 else float k * q[k - 1]))

    let minus factor = Array.map2 (fun a b -> b - factor * a)
    let dot a b = Array.map2 (*) a b |> Array.sum

    // Algorithm 2: the members at one point, from the columns of R found so far.
    let members (r: float[] list) x =
        let add (found: float[] list) (column: float[]) =
            let w = if found.IsEmpty then start else timesX x (List.last found)
            let w = Seq.fold2 (fun w rj e -> minus rj e w) w column found
            found @ [ w |> Array.map (fun wk -> wk / Array.last column) ]

        List.fold add [] r

    let apply (op: Operator) (nodes: Nodes) (p: float -> float[]) =
        DerivativeStack.Sample(nodes, 3, (fun order point -> (p point[0])[order.Order])).Apply op

    let rows p =
        [| for c in problem.Conditions do
               yield! Seq.map2 (*) c.Weights (apply c.Operator c.Nodes p) |]

    // Algorithm 1: each column of R holds the projections of the next candidate, and what is left of it.
    let extend (r: float[] list, a: float[] list) _ =
        let candidate =
            rows (fun x ->
                if r.IsEmpty then
                    start
                else
                    timesX x (List.last (members r x)))

        let shares = a |> List.map (dot candidate)
        let rest = List.fold2 (fun q s aj -> minus s aj q) candidate shares a
        let norm = sqrt (dot rest rest)
        let columnOfR = Array.ofList (shares @ [ norm ])
        let columnOfA = rest |> Array.map (fun v -> v / norm)
        r @ [ columnOfR ], a @ [ columnOfA ]

    let r, a = List.fold extend ([], []) [ 0 .. space.Degree ]
    let c = a |> List.map (dot (problem.Data.ToArray()))

    let fitted x =
        List.fold2 (fun sum cj e -> minus -cj e sum) (Array.zeroCreate 4) c (members r x)

    fun op points -> apply op points fitted

let lacking =
    [ FitFeatures.SeveralVariables
      FitFeatures.HighDegrees
      FitFeatures.HighOrders
      FitFeatures.ChosenTerms
      FitFeatures.ExactRows
      FitFeatures.FarNodes ]

let law (start: float[]) : Law =
    arnoldi start |> Laws.reproducesPolynomials |> Law.without lacking

law [| 1.0; 0.0; 0.0; 0.0 |] |> Law.check 100
printfn "With zeros for the derivatives of the constant, the law holds."

match law [| 1.0; 1.0; 1.0; 1.0 |] |> Law.tryFindFailure 100 with
| Some failure -> printfn $"With ones throughout, as printed:\n{failure}"
| None -> failwith "The misprint went unnoticed."
