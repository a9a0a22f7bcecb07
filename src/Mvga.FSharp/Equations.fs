namespace Mvga.FSharp

open System
open Mvga

/// Functions of the point that may depend on unknowns. Arithmetic, `u[op]`, `exp`, `sin`, `**` and the like apply to them.
[<RequireQualifiedAccess>]
module Field =
    /// A function to be found on a domain.
    let unknown (domain: Domain) : Field = Field.Unknown domain

    /// A known function of the point.
    let ofFunction (f: float[] -> float) : Field = Field.Of(Func<float[], float> f)

    /// A fit or an earlier solution as a known function.
    let ofApproximant (fit: Approximant) : Field = Field.Of fit

    /// One value everywhere.
    let constant (value: float) : Field = Field.op_Implicit value

    /// The coordinate of the point along an axis.
    let coordinate (axis: int) : Field = Field.Coordinate axis

    /// A component of the outward unit normal, in a condition on a boundary.
    let normal (axis: int) : Field = Field.Normal axis

    /// The field at the point plus an offset.
    let shifted (offset: float seq) (field: Field) : Field = field.Shifted(Array.ofSeq offset)

/// Unknown functions, and the fields of them that must be zero.
[<RequireQualifiedAccess>]
module Equations =
    /// Starts a problem for some unknowns.
    let ofUnknowns (unknowns: Field seq) : Equations = Equations.For(Array.ofSeq unknowns)

    /// The field is zero all over a domain.
    let inside (domain: Domain) (field: Field) (equations: Equations) : Equations = equations.Inside(domain, field)

    /// The field is zero on the boundary of any domain.
    let onBoundary (domain: Domain) (field: Field) (equations: Equations) : Equations =
        equations.OnBoundary(domain, field)

    /// The field is zero on the part of a boundary whose points pass a test.
    let onBoundaryWhere (part: float[] -> bool) (domain: Domain) (field: Field) (equations: Equations) : Equations =
        equations.OnBoundary(domain, field, part)

    /// The field is zero at one point.
    let at (point: float seq) (field: Field) (equations: Equations) : Equations = equations.At(Array.ofSeq point, field)

    /// The integral of the field over a domain has a value.
    let integral (domain: Domain) (field: Field) (value: float) (equations: Equations) : Equations =
        equations.Integral(domain, field, value)

    /// The integral of the field over the part of a boundary whose points pass a test has a value.
    let boundaryIntegral
        (part: float[] -> bool)
        (domain: Domain)
        (field: Field)
        (value: float)
        (equations: Equations)
        : Equations =
        equations.BoundaryIntegral(domain, field, value, part)

    /// The field was measured at some nodes.
    let measured (field: Field) (nodes: Nodes) (values: float seq) (equations: Equations) : Equations =
        equations.Measured(field, nodes, values)

    /// Where the steps for a nonlinear problem start for one unknown.
    let startingFrom (unknown: Field) (guess: Field) (equations: Equations) : Equations =
        equations.StartingFrom(unknown, guess)

    /// Solves to a relative tolerance. Index the result with an unknown.
    let solveTo (tolerance: float) (equations: Equations) : SolvedEquations = equations.SolveTo tolerance

    /// Solves to a relative tolerance, with options.
    let solveToWith (options: FitOptions) (tolerance: float) (equations: Equations) : SolvedEquations =
        equations.SolveTo(tolerance, options)

    /// Solves with polynomials of one total degree.
    let solve (degree: int) (equations: Equations) : SolvedEquations = equations.Solve degree

    /// The values of `Field.Eigenvalue` of least size, to a relative 1e-9, with their eigenfunctions.
    let modes (count: int) (equations: Equations) : Mode list = List.ofSeq (equations.Modes count)

    /// The same, from the nearest to a value on.
    let modesNear (value: float) (count: int) (equations: Equations) : Mode list =
        List.ofSeq (equations.ModesNear(value, count))

    /// The same, from the lowest up.
    let lowestModes (count: int) (equations: Equations) : Mode list =
        List.ofSeq (equations.LowestModes count)
