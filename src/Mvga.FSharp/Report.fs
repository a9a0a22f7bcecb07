namespace Mvga.FSharp

open System
open Mvga

/// The figures of a report that not every fit has.
[<RequireQualifiedAccess>]
module FitReport =
    let private ifNumber (x: float) = if Double.IsNaN x then None else Some x

    /// An estimate of the largest error between the nodes.
    let errorEstimate (report: FitReport) : float option = Option.ofNullable report.ErrorEstimate

    /// The error to expect of a new measurement, if the library chose the model.
    let predictionError (report: FitReport) : float option =
        Option.ofNullable report.PredictionError

    /// The standard deviation of the weighted residuals, if there are degrees of freedom.
    let residualStandardDeviation (report: FitReport) : float option =
        ifNumber report.ResidualStandardDeviation

    /// The share of the data's variation that the fit explains, if there is data.
    let rSquared (report: FitReport) : float option = ifNumber report.RSquared

    /// The scale of the residuals under Huber's loss or the bisquare.
    let lossScale (report: FitReport) : float option = Option.ofNullable report.LossScale

    /// The sum or the largest of the absolute residuals, under those losses.
    let lossValue (report: FitReport) : float option = Option.ofNullable report.LossValue

    /// What no polynomial of the space can bring that below.
    let lossLowerBound (report: FitReport) : float option = Option.ofNullable report.LossLowerBound

/// Patterns for warnings. That of each kind gives the message, as in `Warning.Outliers message`.
[<RequireQualifiedAccess>]
module Warning =
    let private ofKind (kind: WarningKind) (warning: FitWarning) =
        if warning.Kind = kind then Some warning.Message else None

    /// A fit with no warning, or with these.
    let (|Trusted|Doubtful|) (fit: Approximant) : Choice<unit, FitWarning list> =
        if fit.Report.Warnings.IsEmpty then
            Trusted
        else
            Doubtful(List.ofSeq fit.Report.Warnings)

    /// A warning about one point, with the value that is in doubt there.
    let (|At|_|) (warning: FitWarning) : (float[] * float) option =
        Option.ofNullable warning.Value
        |> Option.map (fun value -> Array.ofSeq warning.Place, value)

    /// The nodes are too few, or lie on a curve or surface.
    let (|RankDeficient|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.RankDeficient warning

    /// The conditions leave a part of the solution open.
    let (|Undetermined|_|) (warning: FitWarning) : string option = ofKind WarningKind.Undetermined warning

    /// The problem is near to losing rank.
    let (|NearlyDeficient|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.NearlyDeficient warning

    /// Rounding errors in the basis have grown.
    let (|Drift|_|) (warning: FitWarning) : string option = ofKind WarningKind.Drift warning

    /// The fit may be far off between the nodes.
    let (|Oscillation|_|) (warning: FitWarning) : string option = ofKind WarningKind.Oscillation warning

    /// Small residuals prove little in a part of the region.
    let (|WeaklyDetermined|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.WeaklyDetermined warning

    /// A part of the boundary has no condition.
    let (|MissingBoundaryCondition|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.MissingBoundaryCondition warning

    /// A tolerance was not met.
    let (|NotConverged|_|) (warning: FitWarning) : string option = ofKind WarningKind.NotConverged warning

    /// The sample of a stream missed a part of its rows.
    let (|PoorSample|_|) (warning: FitWarning) : string option = ofKind WarningKind.PoorSample warning

    /// Some rows disagree with the others.
    let (|Outliers|_|) (warning: FitWarning) : string option = ofKind WarningKind.Outliers warning

    /// The equation is near to having no unique solution.
    let (|NearResonance|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.NearResonance warning

    /// A coefficient or a source is not resolved.
    let (|RoughCoefficient|_|) (warning: FitWarning) : string option =
        ofKind WarningKind.RoughCoefficient warning

    /// An answer comes from where the data does not support the fit.
    let (|Unsupported|_|) (warning: FitWarning) : string option = ofKind WarningKind.Unsupported warning
