namespace Mvga.FSharp

open System
open Mvga

/// Points in any dimension. A point is an array with one coordinate for each axis.
[<RequireQualifiedAccess>]
module Nodes =
    /// Nodes from one sequence of coordinates for each axis.
    let ofColumns (columns: seq<#seq<float>>) : Nodes =
        Nodes.FromColumns(columns |> Seq.map Array.ofSeq |> Array.ofSeq)

    /// Nodes from one sequence of coordinates for each point.
    let ofRows (rows: seq<#seq<float>>) : Nodes =
        Nodes.FromRows(rows |> Seq.map Array.ofSeq |> Array.ofSeq)

    /// The value of a function at each point, in order.
    let sample (f: float[] -> float) (nodes: Nodes) : float[] = nodes.Sample f

    /// The image of each point, which may have another dimension.
    let map (f: float[] -> float[]) (nodes: Nodes) : Nodes = nodes.Map f

    /// The points that pass a test, in order.
    let where (predicate: float[] -> bool) (nodes: Nodes) : Nodes = nodes.Where predicate

/// Derivatives at nodes.
[<RequireQualifiedAccess>]
module DerivativeStack =
    /// Every derivative up to an order, from a function of its orders along the axes and of the point.
    let sample (order: int) (derivative: MultiIndex -> float[] -> float) (nodes: Nodes) : DerivativeStack =
        DerivativeStack.Sample(nodes, order, Func<MultiIndex, float[], float> derivative)

    /// An operator applied at each node.
    let apply (op: Operator) (stack: DerivativeStack) : float[] = stack.Apply op

/// Spaces of chosen terms. A term is given by its exponents, one for each axis.
[<RequireQualifiedAccess>]
module PolynomialSpace =
    /// The span of exactly these monomials.
    let ofTerms (terms: seq<#seq<int>>) : PolynomialSpace =
        PolynomialSpace.Of [| for term in terms -> MultiIndex.Of(Array.ofSeq term) |]

    /// The span of those terms of a space that pass a test.
    let where (keeps: MultiIndex -> bool) (space: PolynomialSpace) : PolynomialSpace = space.Where keeps

    /// The terms that pass a test together with all their divisors, found without listing any larger space.
    let downwardClosed (dimension: int) (keeps: MultiIndex -> bool) : PolynomialSpace =
        PolynomialSpace.DownwardClosed(dimension, keeps)

/// Linear differential operators. They also add, subtract, scale and compose with +, - and *.
[<RequireQualifiedAccess>]
module Operator =
    /// Multiplies the result by a function of the point.
    let times (coefficient: float[] -> float) (op: Operator) : Operator = op.Times coefficient

/// Demands on the polynomial: an operator at nodes equals data.
[<RequireQualifiedAccess>]
module Condition =
    /// The polynomial itself should take these values at the nodes.
    let values (data: seq<float>) (nodes: Nodes) : Condition = Condition.Values(nodes, data)

    /// The operator applied to the polynomial should give the data at the nodes.
    let create (op: Operator) (data: seq<float>) (nodes: Nodes) : Condition = Condition.Of(op, nodes, data)

    /// The operator applied to the polynomial should equal a function at the nodes.
    let sample (op: Operator) (f: float[] -> float) (nodes: Nodes) : Condition = Condition.Sample(op, nodes, f)

    /// Puts one positive weight on every residual, in place of any earlier weights; for measurements, 1/σ.
    let withWeight (weight: float) (condition: Condition) : Condition = condition.WithWeight weight

    /// Puts a positive weight of its own on the residual at each node, in place of any earlier weights.
    let withWeights (weights: seq<float>) (condition: Condition) : Condition = condition.WithWeights weights

    /// Other data on the same rows, so that an existing basis can solve it.
    let withData (data: seq<float>) (condition: Condition) : Condition = condition.WithData data

    /// Gives the name by which reports, errors and plots call the condition.
    let withName (name: string) (condition: Condition) : Condition = condition.WithName name

    /// Makes the condition a constraint that holds to rounding.
    let asExact (condition: Condition) : Condition = condition.AsExact()

    /// Makes the data the least that the operator may give at each node.
    let asLowerBound (condition: Condition) : Condition = condition.AsLowerBound()

    /// Makes the data the most that the operator may give at each node.
    let asUpperBound (condition: Condition) : Condition = condition.AsUpperBound()

    /// All over a domain, the operator should give at least this level.
    let atLeast (level: float) (op: Operator) (domain: Domain) : Condition = Condition.AtLeast(op, domain, level)

    /// All over a domain, the operator should give at most this level.
    let atMost (level: float) (op: Operator) (domain: Domain) : Condition = Condition.AtMost(op, domain, level)

/// Conditions taken together.
[<RequireQualifiedAccess>]
module Problem =
    /// Joins conditions of one dimension into one least-squares problem.
    let ofConditions (conditions: seq<Condition>) : Problem = Problem.Of(Array.ofSeq conditions)

    /// The problem of fitting one value at each node.
    let ofValues (values: seq<float>) (nodes: Nodes) : Problem =
        Problem.Of(Condition.Values(nodes, values))

    /// The problem of fitting pairs of an input and a value.
    let ofPairs (pairs: seq<float * float>) : Problem =
        let inputs, values = pairs |> Array.ofSeq |> Array.unzip
        Nodes.FromColumns inputs |> ofValues values

    /// The problem of fitting a function's values at the nodes.
    let sample (f: float[] -> float) (nodes: Nodes) : Problem = nodes |> ofValues (nodes.Sample f)

    /// The problem of fitting every derivative of a stack.
    let hermite (stack: DerivativeStack) : Problem = Problem.Hermite stack

    /// Adds a condition after the others.
    let andCondition (condition: Condition) (problem: Problem) : Problem = problem.And condition

    /// The conditions, in order.
    let conditions (problem: Problem) : Condition list = List.ofSeq problem.Conditions

    /// Rescales the weights so that the fit does not depend on the units of the axes.
    let balanced (problem: Problem) : Problem = problem.Balanced()

    /// Balances by a given length for each axis, as the chunks of one stream must.
    let balancedBy (lengths: seq<float>) (problem: Problem) : Problem = problem.Balanced(Array.ofSeq lengths)
