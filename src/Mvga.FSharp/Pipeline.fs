namespace Mvga.FSharp

open System
open System.Threading
open Mvga

/// Choices about how a fit is computed. Start from FitOptions.Default.
[<RequireQualifiedAccess>]
module FitOptions =
    /// Chooses the algorithm that builds the basis.
    let withOrthogonalizer (orthogonalizer: Orthogonalizer) (options: FitOptions) : FitOptions =
        options.WithOrthogonalizer orthogonalizer

    /// Chooses when the recurrence runs in extended precision.
    let withPrecision (precision: Precision) (options: FitOptions) : FitOptions = options.WithPrecision precision

    /// Chooses the measure of the residuals that the fit makes least.
    let withLoss (loss: Loss) (options: FitOptions) : FitOptions = options.WithLoss loss

    /// Sets the scale on which one input is taken.
    let withInputScale (axis: int) (scale: AxisScale) (options: FitOptions) : FitOptions =
        options.WithInputScale(axis, scale)

    /// Sets the scale on which the value is taken.
    let withValueScale (scale: AxisScale) (options: FitOptions) : FitOptions = options.WithValueScale scale

    /// Takes every input and the value as they are.
    let withLinearScales (options: FitOptions) : FitOptions = options.WithLinearScales()

    /// Caps the threads of the fit and of later evaluations.
    let withMaxThreads (maxThreads: int) (options: FitOptions) : FitOptions = options.WithMaxThreads maxThreads

    /// Calls a function, on the thread that fits, as the fit goes on.
    let withProgress (report: FitProgress -> unit) (options: FitOptions) : FitOptions =
        options.WithProgress
            { new IProgress<FitProgress> with
                member _.Report progress = report progress }

    /// Lets a token end the fit with an OperationCanceledException.
    let withCancellation (token: CancellationToken) (options: FitOptions) : FitOptions = options.WithCancellation token

/// The five stages, and the short forms that are composed of them.
[<RequireQualifiedAccess>]
module Pipeline =
    /// The first stage: the monomials of a space, in order.
    let enumerate (space: PolynomialSpace) : MonomialBasis = space.Enumerate()

    /// The first stage in an order of your own: by a key, which must not put a term before one that divides it.
    let enumerateBy (key: MultiIndex -> 'Key) (space: PolynomialSpace) : MonomialBasis =
        space.Enumerate() |> Seq.sortBy key |> MonomialBasis.Of

    /// The second stage: the parent and the variable that give each monomial.
    let recurse (basis: MonomialBasis) : Recurrence = basis.Recurse()

    /// The second stage with the variable that you choose for each monomial.
    let recurseBy (axisOf: MultiIndex -> int) (basis: MonomialBasis) : Recurrence = Recurrence.Of(basis, axisOf)

    /// The third stage: a basis that is orthonormal under a problem's inner product.
    let orthogonalize (innerProduct: InnerProduct) (recurrence: Recurrence) : OrthonormalBasis =
        recurrence.Orthogonalize innerProduct

    /// The third stage, with options.
    let orthogonalizeWith
        (options: FitOptions)
        (innerProduct: InnerProduct)
        (recurrence: Recurrence)
        : OrthonormalBasis =
        recurrence.Orthogonalize(innerProduct, options)

    /// The third stage for functions of your own. Derivatives, where they are needed, come from differences.
    let orthogonalizeFunctions (innerProduct: InnerProduct) (functions: seq<float[] -> float>) : OrthonormalBasis =
        OrthonormalBasis.Of([ for f in functions -> Func<float[], float> f ], innerProduct)

    /// The same for functions that give any derivative, from its orders along the axes and the point.
    let orthogonalizeDerivatives
        (innerProduct: InnerProduct)
        (functions: seq<MultiIndex -> float[] -> float>)
        : OrthonormalBasis =
        OrthonormalBasis.Of([ for f in functions -> Func<MultiIndex, float[], float> f ], innerProduct)

    /// The fourth stage with coefficients of your own, one for each column of the basis's matrix.
    let combine (coefficients: seq<float>) (basis: OrthonormalBasis) : Approximant = basis.Combine coefficients

    /// The same, with a report of how well they meet a problem's data.
    let combineFor (data: Observations) (coefficients: seq<float>) (basis: OrthonormalBasis) : Approximant =
        basis.Combine(coefficients, data)

    /// The fourth stage: the least-squares polynomial for a problem's data.
    let solve (data: Observations) (basis: OrthonormalBasis) : Approximant = basis.Solve data

    /// The fourth stage, with options such as a loss.
    let solveWith (options: FitOptions) (data: Observations) (basis: OrthonormalBasis) : Approximant =
        basis.Solve(data, options)

    /// The fifth stage: the value at each point.
    let evaluate (points: Nodes) (fit: Approximant) : float[] = fit.Evaluate points

    /// The fifth stage: an operator applied to the polynomial, at each point.
    let evaluateOperator (op: Operator) (points: Nodes) (fit: Approximant) : float[] = fit.Evaluate(op, points)

    /// The first four stages, at a total degree.
    let fit (degree: int) (problem: Problem) : Approximant = Pipeline.Fit(problem, degree)

    /// The first four stages, with options.
    let fitWith (options: FitOptions) (degree: int) (problem: Problem) : Approximant =
        Pipeline.Fit(problem, degree, options)

    /// The first four stages, with options and in any space.
    let fitIn (options: FitOptions) (space: PolynomialSpace) (problem: Problem) : Approximant =
        Pipeline.Fit(problem, space, options)

    /// The plain, penalized or few-term fit that predicts best at nodes left out. There is no degree to choose.
    let fitBest (problem: Problem) : Approximant = Pipeline.Fit problem

    /// The best fit, with options.
    let fitBestWith (options: FitOptions) (problem: Problem) : Approximant = Pipeline.Fit(problem, options)

    /// The best fit of one kind.
    let fitBy (method: FitMethod) (problem: Problem) : Approximant = Pipeline.Fit(problem, method)

    /// The best fit of one kind, with options.
    let fitByWith (options: FitOptions) (method: FitMethod) (problem: Problem) : Approximant =
        Pipeline.Fit(problem, method, options)

    /// Fits several outputs at a total degree. Problems that differ only in their data share one basis.
    let fitEach (degree: int) (problems: seq<Problem>) : Approximant list =
        Pipeline.FitEach(problems, degree) |> List.ofSeq

    /// Fits several outputs, with options and in any space.
    let fitEachIn (options: FitOptions) (space: PolynomialSpace) (problems: seq<Problem>) : Approximant list =
        Pipeline.FitEach(problems, space, options) |> List.ofSeq

    /// Fits all rows of chunks that can be enumerated several times, in memory that does not grow with their number.
    let fitStream (degree: int) (chunks: seq<Problem>) : Approximant = Pipeline.FitStream(chunks, degree)

    /// A streamed fit, with options.
    let fitStreamWith (options: FitOptions) (degree: int) (chunks: seq<Problem>) : Approximant =
        Pipeline.FitStream(chunks, degree, options)

    /// A streamed fit, with options and in any space.
    let fitStreamIn (options: FitOptions) (space: PolynomialSpace) (chunks: seq<Problem>) : Approximant =
        Pipeline.FitStream(chunks, space, options)

    /// Fits at the total degree, up to a maximum, that predicts best at new nodes.
    let chooseDegree (maxDegree: int) (problem: Problem) : DegreeChoice =
        Pipeline.ChooseDegree(problem, maxDegree)

    /// Chooses the degree, up to the highest that the rows allow.
    let chooseAnyDegree (problem: Problem) : DegreeChoice = Pipeline.ChooseDegree(problem)

    /// Chooses the degree, with options.
    let chooseDegreeWith (options: FitOptions) (maxDegree: int) (problem: Problem) : DegreeChoice =
        Pipeline.ChooseDegree(problem, maxDegree, options)

    /// Approximates a function on a domain to an absolute tolerance, or warns that it could not.
    let approximate (tolerance: float) (f: float[] -> float) (domain: Domain) : Approximant =
        Pipeline.Approximate(domain, f, tolerance)

    /// Approximates a function, with options and a degree at which to give up.
    let approximateWith
        (options: FitOptions)
        (maxDegree: int)
        (tolerance: float)
        (f: float[] -> float)
        (domain: Domain)
        : Approximant =
        Pipeline.Approximate(domain, f, tolerance, maxDegree, options)

/// The result of the recurse stage.
[<RequireQualifiedAccess>]
module Recurrence =
    /// The variable and the position of the monomial that give the one at a position, if the space has that parent.
    let tryParent (monomial: int) (recurrence: Recurrence) : (int * int) option =
        if recurrence.Monomials[monomial].Order = 0 || recurrence.ParentOf monomial < 0 then
            None
        else
            Some(recurrence.AxisOf monomial, recurrence.ParentOf monomial)

/// The result of the orthogonalize stage.
[<RequireQualifiedAccess>]
module OrthonormalBasis =
    /// The paper's Q and R̃, if the reference made the basis.
    let tryFactors (basis: OrthonormalBasis) : ArnoldiFactors option = Option.ofObj basis.Factors

/// A streamed fit taken apart, for several machines.
[<RequireQualifiedAccess>]
module StreamPlan =
    /// The plan for a total degree, before its first pass.
    let start (degree: int) : StreamPlan = StreamPlan.Start degree

    /// Makes the plan's present pass over some of the rows.
    let summarize (chunks: seq<Problem>) (plan: StreamPlan) : StreamSummary = plan.Summarize chunks

    /// The summary of the rows of both.
    let merge (first: StreamSummary) (second: StreamSummary) : StreamSummary = first.Merge second

    /// The plan for the next pass, or the finished one, given the summary of all rows.
    let advance (summary: StreamSummary) (plan: StreamPlan) : StreamPlan = plan.Advance summary

    /// The fit, once no pass remains.
    let tryResult (plan: StreamPlan) : Approximant option = Option.ofObj plan.Result
