using Mvga.Assessment.Swings;
using Mvga.Numerics;

namespace Mvga.Choosing;

/// <summary>Gives a penalized or few-term fit the warnings that the stages give a plain one.</summary>
internal static class Doubts
{
    /// <summary>
    /// A row that a plain fit calls a stray is none if this fit misses it by less than this share as much.
    /// </summary>
    private const double StillMissed = 0.5;

    /// <summary>
    /// A band within this share of the data's spread could be hundreds of times too narrow, and do no harm. In a gap,
    /// where no left-out node tests it, one can be dozens of times too narrow.
    /// </summary>
    private const double NarrowBand = 1e-3;

    /// <summary>
    /// An error of fewer standard deviations is only that of a node which the others say little about.
    /// </summary>
    private const double Surprising = 4;

    private const string SwingRemedy = "Add nodes there, or transform the inputs so that the nodes spread evenly.";

    public static Approximant Add(Approximant fit, PlainFit? plain, PenalizedFit penalized, FitOptions options)
    {
        TrainingSet training = penalized.Training;
        Workers workers = options.Workers;
        if (fit.Model.Covariance.IsSilent[0])
        {
            fit = Soundness.WithMeanZero(fit, training.Whole, options).And(ChoiceWarnings.UndeterminedConstant);
        }

        if (fit.Report.Method == FitMethod.FewTerms && Soundness.NodesLieOnSurface(training, workers))
        {
            fit = fit.And(ChoiceWarnings.NodesOnSurface);
        }

        if (plain is not null && WithStrays(fit, plain, penalized, options) is { } doubted)
        {
            return doubted;
        }

        Swing? swing = Oscillation.Find(fit.Model, training.Whole, workers);
        if (swing is not null && !IsBorneOut(swing, fit))
        {
            return fit.And(swing.Kind == SwingKind.Leeway ? swing.ToWarning() : swing.ToWarning(SwingRemedy));
        }

        bool hasBand = fit.Report.HasStandardErrors && fit.Report.Warnings.IsEmpty;
        return hasBand && Gaps.Of(training)?.DoubtOf(fit) is { } doubt ? fit.And(doubt) : fit;
    }

    /// <summary>Whether the band is so narrow at a swing that the function itself must have a peak there.</summary>
    private static bool IsBorneOut(Swing swing, Approximant fit)
    {
        if (swing.Kind == SwingKind.AtNode || !fit.Report.HasStandardErrors)
        {
            return false;
        }

        var place = new Nodes(Array.ConvertAll(swing.Place, coordinate => new[] { coordinate }));
        Prediction prediction = fit.Predict(place);
        return prediction.Upper[0] - prediction.Values[0] <= NarrowBand * swing.Range.Spread;
    }

    /// <summary>The fit with the plain fit's warning of stray rows, or null if there are none.</summary>
    private static Approximant? WithStrays(Approximant fit, PlainFit plain, PenalizedFit penalized, FitOptions options)
    {
        Approximant witness = plain.CheapFitOfAllRows(options);
        if (witness.Report.Warnings.FirstOrDefault(warning => warning.Kind == WarningKind.Outliers) is not { } warning)
        {
            return null;
        }

        // A fit that passes through a stray shows it only when that node is left out.
        static double LargestResidual(Approximant of) => of.Report.Residuals.Max(residual => residual.Largest);
        static double LargestError(Candidate of) =>
            of.Errors.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        bool isMissed = LargestResidual(fit) >= StillMissed * LargestResidual(witness);
        bool isUnpredicted = !penalized.Training.IsSampled && penalized.LargestSurprise >= Surprising;
        isUnpredicted &= LargestError(penalized) >= StillMissed * LargestError(plain);
        return isMissed || isUnpredicted
            ? fit.With(fit.Report.Facts with { OutlierRows = witness.Report.OutlierRows }).And(warning)
            : null;
    }
}
