namespace Mvga.FSharp

open System
open Mvga
open Mvga.Plots

/// Pictures of fits and their data. It needs the package Mvga.Plots.
[<RequireQualifiedAccess>]
module Figure =
    /// The nodes of a problem, by condition.
    let nodes (problem: Problem) : Figure = Figure.Nodes problem

    /// A fit in one variable with its data.
    let curve (data: Problem) (fit: Approximant) : Figure = Figure.Curve(fit, data)

    /// A fit in one variable on an interval.
    let curveOn (interval: Domain) (fit: Approximant) : Figure = Figure.Curve(fit, interval)

    /// The effect of one input with its band, while the others are at their medians.
    let effect (axis: int) (data: Problem) (fit: Approximant) : Figure = Figure.Effect(fit, data, axis)

    /// A fit in two variables in colour, on a domain.
    let field (domain: Domain) (fit: Approximant) : Figure = Figure.Field(fit, domain)

    /// A fit in two variables in colour, with its data.
    let fieldWithData (data: Problem) (fit: Approximant) : Figure = Figure.Field(fit, data)

    /// Any function in colour, given its values at many points at once.
    let fieldOf (values: Nodes -> float[]) (domain: Domain) : Figure =
        Figure.Field(Func<Nodes, float[]> values, domain)

    /// The distance of a fit from the true function, on a logarithmic colour scale.
    let error (exact: float[] -> float) (domain: Domain) (fit: Approximant) : Figure = Figure.Error(fit, exact, domain)

    /// The size of any error, given at many points at once, on a logarithmic colour scale.
    let errorOf (errors: Nodes -> float[]) (domain: Domain) : Figure =
        Figure.Error(Func<Nodes, float[]> errors, domain)

    /// The gradient of a fit in two variables, as arrows.
    let gradient (domain: Domain) (fit: Approximant) : Figure = Figure.Vectors(fit, domain)

    /// Any vector field, given at many points at once, as arrows.
    let vectorsOf (vectors: Nodes -> Nodes) (domain: Domain) : Figure =
        Figure.Vectors(Func<Nodes, Nodes> vectors, domain)

    /// A fit in three variables, on the plane where one axis has a given coordinate.
    let slice (axis: int) (at: float) (domain: Domain) (fit: Approximant) : Figure = Figure.Slice(fit, domain, axis, at)

    /// A fit in three variables on the unit sphere.
    let sphere (fit: Approximant) : Figure = Figure.Sphere fit

    /// The same, with the tangential part of a vector field as arrows.
    let sphereWith (vectors: Nodes -> Nodes) (fit: Approximant) : Figure =
        Figure.Sphere(fit, Func<Nodes, Nodes> vectors)

    /// Measured less predicted values, against the predicted ones.
    let residuals (data: Problem) (fit: Approximant) : Figure = Figure.Residuals(fit, data)

    /// Measured less predicted values, against one input.
    let residualsAlong (axis: int) (data: Problem) (fit: Approximant) : Figure = Figure.Residuals(fit, data, axis)

    /// The fit's values at the nodes against the data.
    let predictedAgainstMeasured (data: Problem) (fit: Approximant) : Figure =
        Figure.PredictedAgainstMeasured(fit, data)

    /// Pairs of a degree and an error, on a logarithmic scale.
    let convergence (errors: seq<int * float>) : Figure =
        let degrees, sizes = errors |> Array.ofSeq |> Array.unzip
        Figure.Convergence(degrees, sizes)

    /// Each input's share of the variance, as bars.
    let sensitivities (shares: Sensitivity) : Figure = Figure.Sensitivities shares

    /// Several figures as one.
    let sheet (figures: seq<Figure>) : Figure = Figure.Sheet figures

    /// Puts a title above the figure.
    let withTitle (title: string) (figure: Figure) : Figure = figure.WithTitle title

    /// Names the horizontal and the vertical axis.
    let withAxisLabels (horizontal: string) (vertical: string) (figure: Figure) : Figure =
        figure.WithAxisLabels(horizontal, vertical)

    /// Names the colour scale.
    let withColorLabel (label: string) (figure: Figure) : Figure = figure.WithColorLabel label

    /// Writes a PNG or an SVG file, by the extension of the path.
    let save (path: string) (figure: Figure) : unit = figure.Save path
