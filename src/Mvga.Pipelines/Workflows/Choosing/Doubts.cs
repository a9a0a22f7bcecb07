using Mvga.Diagnostics.Swings;
using Mvga.Numerics;

namespace Mvga.Workflows.Choosing;

/// <summary>Gives a penalized or few-term fit the warnings that the stages give a plain one.</summary>
internal static class Doubts
{
    /// <summary>A row that a plain fit calls a stray is none if this fit misses it by less than this share as much.</summary>
    private const double StillMissed = 0.5;

    /// <summary>A band within this share of the data's spread could be several times too narrow, and do no harm.</summary>
    private const double NarrowBand = 0.2;

    private const string SwingRemedy = "Add nodes there, or transform the inputs so that the nodes spread evenly.";

    public static Approximant Add(Approximant fit, Candidate candidate, PlainFit? plain, FitOptions options)
    {
        TrainingSet training = candidate.Training;
        Workers workers = options.Workers;
        if (fit.Model.Covariance.IsSilent[0])
        {
            fit = Soundness.WithMeanZero(fit, training.Whole, options).And(ChoiceWarnings.UndeterminedConstant);
        }

        if (candidate is FewTermsFit && Soundness.NodesLieOnSurface(training, workers))
        {
            fit = fit.And(ChoiceWarnings.NodesOnSurface);
        }

        if (plain is not null && WithStrays(fit, candidate, plain, options) is { } doubted)
        {
            return doubted;
        }

        Swing? swing = Oscillation.Find(fit.Model, training.Whole, workers);
        return swing is null || IsBorneOut(swing, fit) ? fit : fit.And(swing.ToWarning(SwingRemedy));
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
    private static Approximant? WithStrays(Approximant fit, Candidate candidate, PlainFit plain, FitOptions options)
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
        bool isUnpredicted =
            !candidate.Training.IsSampled && LargestError(candidate) >= StillMissed * LargestError(plain);
        return isMissed || isUnpredicted
            ? fit.With(fit.Report.Facts with { OutlierRows = witness.Report.OutlierRows }).And(warning)
            : null;
    }
}
