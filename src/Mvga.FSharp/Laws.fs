namespace Mvga.FSharp

open System
open MathNet.Numerics.LinearAlgebra
open Mvga
open Mvga.Testing

/// Code under test: given a problem and a space it fits, and then applies operators at points.
type FitFunction = Problem -> PolynomialSpace -> Operator -> Nodes -> float[]

/// One law. It needs the package Mvga.Testing.
[<RequireQualifiedAccess>]
module Law =
    /// A law of your own: in every well-conditioned case, an error stays within a bound.
    let create (name: string) (bound: float) (error: FitCase -> float) : Law = Law(name, bound, error)

    /// The same law with another bound.
    let withBound (bound: float) (law: Law) : Law = law.WithBound bound

    /// The same law on cases without some features.
    let without (features: seq<FitFeatures>) (law: Law) : Law =
        law.WithCases(FitCases.Without(Seq.fold (|||) FitFeatures.None features))

    /// The simplest failure among so many cases, if there is one.
    let tryFindFailure (count: int) (law: Law) : LawFailure option = Option.ofObj (law.FindFailure count)

    /// Tries so many cases, and raises an exception that tells of the simplest failure.
    let check (count: int) (law: Law) : unit = law.Check count

/// The laws of least squares, for plain functions. It needs the package Mvga.Testing.
[<RequireQualifiedAccess>]
module Laws =
    /// A pipeline that ends in an Approximant, as code under test.
    let ofPipeline (pipeline: Problem -> PolynomialSpace -> Approximant) : FitFunction =
        fun problem space ->
            let fit = pipeline problem space
            fun op points -> fit.Evaluate(op, points)

    /// A function as the delegate that the methods of the class Laws take.
    let toFitter (fit: FitFunction) : Fitter =
        Fitter(fun problem space ->
            let evaluate = fit problem space
            Evaluator evaluate)

    /// The reference with 32 digits.
    let reference (problem: Problem) (space: PolynomialSpace) : (Operator -> Nodes -> float[]) =
        let evaluate = Laws.Reference.Invoke(problem, space)
        fun op points -> evaluate.Invoke(op, points)

    /// The laws that together define the fit.
    let all (fit: FitFunction) : Law list = List.ofSeq (Laws.All(toFitter fit))

    /// The same laws for code that lacks some features.
    let allWithout (features: seq<FitFeatures>) (fit: FitFunction) : Law list =
        List.ofSeq (Laws.All(toFitter fit, Seq.fold (|||) FitFeatures.None features))

    /// A polynomial of the space comes back between the nodes, with its derivatives.
    let reproducesPolynomials (fit: FitFunction) : Law =
        Laws.ReproducesPolynomials(toFitter fit)

    /// For random data the fit is that of the reference.
    let matchesReference (fit: FitFunction) : Law = Laws.MatchesReference(toFitter fit)

    /// At low degree the fit is that of the confluent Vandermonde matrix.
    let matchesMonomialLeastSquares (fit: FitFunction) : Law =
        Laws.MatchesMonomialLeastSquares(toFitter fit)

    /// The weighted residual is orthogonal to the space.
    let leavesOrthogonalResidual (fit: FitFunction) : Law =
        Laws.LeavesOrthogonalResidual(toFitter fit)

    /// The fit is linear in the data.
    let isLinearInData (fit: FitFunction) : Law = Laws.IsLinearInData(toFitter fit)

    /// The order of the nodes changes nothing.
    let ignoresNodeOrder (fit: FitFunction) : Law = Laws.IgnoresNodeOrder(toFitter fit)

    /// For values, an affine change of coordinates changes nothing.
    let ignoresAffineChange (fit: FitFunction) : Law = Laws.IgnoresAffineChange(toFitter fit)

    /// A derivative that is zero on the whole space is zero for the fit.
    let staysInSpace (fit: FitFunction) : Law = Laws.StaysInSpace(toFitter fit)

    /// Exact rows hold.
    let meetsExactRows (fit: FitFunction) : Law = Laws.MeetsExactRows(toFitter fit)

    /// Two implementations give the same polynomial.
    let agreesWith (other: FitFunction) (fit: FitFunction) : Law =
        Laws.Agree(toFitter fit, toFitter other)

    /// Aᵀ A = I, for any code that gives the matrix A.
    let isOrthonormal (matrixOf: InnerProduct -> PolynomialSpace -> Matrix<float>) : Law =
        Laws.IsOrthonormal(Func<InnerProduct, PolynomialSpace, Matrix<float>> matrixOf)

    /// On adversarial nodes, a fit is accurate or has a warning.
    let isRightOrWarns (pipeline: Problem -> PolynomialSpace -> Approximant) : Law =
        Laws.IsRightOrWarns(Func<Problem, PolynomialSpace, Approximant> pipeline)
