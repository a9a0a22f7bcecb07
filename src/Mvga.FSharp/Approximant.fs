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

    /// The same, if the fit has standard errors.
    let tryPredict (confidence: float) (points: Nodes) (fit: Approximant) : Prediction option =
        if fit.Report.HasStandardErrors then
            Some(fit.Predict(points, confidence))
        else
            None

    /// An operator applied to the polynomial, with standard errors and a band of this confidence.
    let predictOperator (op: Operator) (confidence: float) (points: Nodes) (fit: Approximant) : Prediction =
        fit.Predict(op, points, confidence)

    /// Values with the interval, of this confidence, in which a new measurement will fall.
    let predictObservations (confidence: float) (points: Nodes) (fit: Approximant) : Prediction =
        fit.PredictObservations(points, confidence)

    /// The same for new measurements of an operator, each with its own weight.
    let predictWeightedObservations
        (op: Operator)
        (weights: seq<float>)
        (confidence: float)
        (points: Nodes)
        (fit: Approximant)
        : Prediction =
        fit.PredictObservations(op, points, weights, confidence)

    /// The same fit, with errors that take each weight for exactly 1/σ.
    let withKnownSigmas (fit: Approximant) : Approximant = fit.WithKnownSigmas()

    /// The residual, the leverage and the final weight of each row of a condition.
    let residualsOf (condition: Condition) (fit: Approximant) : RowResiduals = fit.ResidualsOf condition

    /// For each point, whether the data supports the value there.
    let isSupported (points: Nodes) (fit: Approximant) : bool[] = fit.IsSupported points

    /// The rank, the residuals, the estimate of the error and the warnings.
    let report (fit: Approximant) : FitReport = fit.Report

    /// The same fit with names for its axes and its value, which are saved with it.
    let withNames (inputs: seq<string>) (value: string) (fit: Approximant) : Approximant = fit.WithNames(inputs, value)

    /// The name of the fitted quantity, if it has one.
    let valueName (fit: Approximant) : string option = Option.ofObj fit.ValueName

    /// Every reason to doubt the fit, as a list to match on.
    let warnings (fit: Approximant) : FitWarning list = List.ofSeq fit.Report.Warnings

    /// The same polynomial as coefficients of monomials in the user's coordinates.
    let toMonomials (fit: Approximant) : MonomialForm = fit.ToMonomials()

    /// Writes the model and its report to a file; if that fails, any old file is left whole.
    let save (path: string) (fit: Approximant) : unit = fit.Save path

    /// Reads a saved model, from this version or an earlier one.
    let load (path: string) : Approximant = Approximant.Load path

    /// The integral over a domain, with an estimate of its error.
    let integrate (domain: Domain) (fit: Approximant) : Integral = fit.Integrate domain

    /// The integral over a domain of an operator applied to the fit.
    let integrateOperator (op: Operator) (domain: Domain) (fit: Approximant) : Integral = fit.Integrate(op, domain)

    /// The integral over the boundary of an operator that is made from the nodes and their outward normals.
    let integrateBoundary (op: BoundaryNodes -> Operator) (domain: Domain) (fit: Approximant) : Integral =
        fit.IntegrateBoundary(op, domain)

    /// The same over the part of the boundary whose points pass a test.
    let integrateBoundaryWhere
        (part: float[] -> bool)
        (op: BoundaryNodes -> Operator)
        (domain: Domain)
        (fit: Approximant)
        : Integral =
        fit.IntegrateBoundary(op, domain, part)

    /// The least value on a domain with its boundary, and where it is taken.
    let minimum (domain: Domain) (fit: Approximant) : Extremum = fit.Minimum domain

    /// The greatest value on a domain with its boundary, and where it is taken.
    let maximum (domain: Domain) (fit: Approximant) : Extremum = fit.Maximum domain

    /// All zeros of a curve in an interval, in ascending order.
    let roots (low: float) (high: float) (fit: Approximant) : RootList = fit.Roots(low, high)

    /// All points of an interval at which a curve takes a level, in ascending order.
    let rootsAtLevel (level: float) (low: float) (high: float) (fit: Approximant) : RootList =
        fit.Roots(low, high, level)

    /// The mean, the variance and Sobol's indices, for independent inputs that are uniform over a box.
    let sensitivity (box: Domain) (fit: Approximant) : Sensitivity = fit.Sensitivity box

    /// The same for independent inputs, each with a distribution of its own.
    let sensitivityOver (inputs: seq<Distribution>) (fit: Approximant) : Sensitivity =
        fit.Sensitivity(Array.ofSeq inputs)

    /// A quick evaluator that agrees with the fit to an absolute tolerance all over a domain.
    let compile (tolerance: float) (domain: Domain) (fit: Approximant) : CompiledFit = fit.Compile(domain, tolerance)

/// Evaluating and exporting a compiled fit.
[<RequireQualifiedAccess>]
module CompiledFit =
    /// The value at one point, without allocating.
    let evaluateAt (point: float[]) (quick: CompiledFit) : float = quick.EvaluateAt point

    /// The value at each point.
    let evaluate (points: Nodes) (quick: CompiledFit) : float[] = quick.Evaluate points

    /// The value and the first derivatives at each point.
    let evaluateGradients (points: Nodes) (quick: CompiledFit) : DerivativeStack = quick.EvaluateGradients points

    /// The source of one C99 function with this name and these parameters.
    let toC (name: string) (inputNames: seq<string>) (quick: CompiledFit) : string =
        quick.ToC(name, Array.ofSeq inputNames)
