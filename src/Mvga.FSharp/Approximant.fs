namespace Mvga.FSharp

open Mvga

/// What can be done with a fitted polynomial, besides the evaluate stage.
[<RequireQualifiedAccess>]
module Approximant =
    /// The value at one point, without allocating.
    let evaluateAt (point: float[]) (fit: Approximant) : float = fit.EvaluateAt point

    /// The value and all partial derivatives up to an order, in one pass.
    let evaluateDerivatives (order: int) (points: Nodes) (fit: Approximant) : DerivativeStack =
        fit.EvaluateDerivatives(points, order)

    /// Values with standard errors and a band of this confidence, such as 0.95.
    let predict (confidence: float) (points: Nodes) (fit: Approximant) : Prediction = fit.Predict(points, confidence)

    /// An operator applied to the polynomial, with standard errors and a band of this confidence.
    let predictOperator (op: Operator) (confidence: float) (points: Nodes) (fit: Approximant) : Prediction =
        fit.Predict(op, points, confidence)

    /// For each point, whether the data supports the value there.
    let isSupported (points: Nodes) (fit: Approximant) : bool[] = fit.IsSupported points

    /// Every reason to doubt the fit, as a list to match on.
    let warnings (fit: Approximant) : FitWarning list = List.ofSeq fit.Report.Warnings

    /// The same polynomial as coefficients of monomials in the user's coordinates.
    let toMonomials (fit: Approximant) : MonomialForm = fit.ToMonomials()

    /// Writes the model and its report to a file; if that fails, any old file is left whole.
    let save (path: string) (fit: Approximant) : unit = fit.Save path

    /// Reads a saved model, from this version or an earlier one.
    let load (path: string) : Approximant = Approximant.Load path
