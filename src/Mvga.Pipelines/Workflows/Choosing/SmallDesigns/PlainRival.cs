namespace Mvga.Workflows.Choosing.SmallDesigns;

/// <summary>
/// Holds the winner among the methods against the plain fit that a designer of experiments would make.
/// </summary>
internal static class PlainRival
{
    /// <summary>A plain fit that explains this much of the data is better than a penalized one that guesses.</summary>
    private const double Close = 0.9;

    /// <summary>A fit by any method, or the plain one if that is the sounder.</summary>
    public static Approximant Review(Approximant fit, TrainingSet training, FitOptions options)
    {
        if (!SecondLook.Applies(training.Whole))
        {
            return fit;
        }

        var look = new SecondLook(training.Whole, options);
        fit = SounderQuadratic(fit, training, look) ?? fit;
        fit = CloserBetweenLevels(fit, training, look) ?? fit;
        return look.Finish(fit);
    }

    /// <summary>The line or quadratic, if the replicates vouch for it and not for the winner; otherwise null.</summary>
    private static Approximant? SounderQuadratic(Approximant fit, TrainingSet training, SecondLook look)
    {
        int determinable = training.Axes.Determinable.Max();
        bool hasFewLevels = determinable <= SecondLook.Quadratic;
        bool hasFailed = look.LackOf(fit).IsGross || (hasFewLevels && Swings(fit));
        bool fallsShort = hasFewLevels && look.LackOf(fit).IsNotable;

        // Between three levels a penalty only guesses.
        bool isPenalized = fit.Report.Method == FitMethod.Penalized;
        bool isGuess = determinable == SecondLook.Quadratic && isPenalized && look.HasReplicatesFor(fit);
        if (!hasFailed && !fallsShort && !isGuess)
        {
            return null;
        }

        Approximant plain = WithPredictionError(look.Choose(SecondLook.Quadratic));
        LackOfFit lack = look.LackOf(plain);
        bool isSounder = hasFailed ? !lack.IsGross : !lack.IsSignificant;
        return isSounder && plain.Space.Degree > 0 && !Swings(plain) ? plain : null;
    }

    /// <summary>
    /// A close and quiet plain fit, if the winner knows nothing between a few even levels; otherwise null.
    /// </summary>
    /// <remarks>A prior can take such levels for unrelated, and its fit then falls to the mean between them.</remarks>
    private static Approximant? CloserBetweenLevels(Approximant fit, TrainingSet training, SecondLook look)
    {
        bool mayGuess =
            fit.Report.Method == FitMethod.Penalized && training.Axes.Each.All(axis => axis.HasFewEvenLevels);
        if (!mayGuess || Gaps.Of(training)?.AreVagueIn(fit) != true)
        {
            return null;
        }

        Approximant plain = WithPredictionError(look.Choose(maxDegree: null));
        return plain.Report is { RSquared: >= Close, Warnings.IsEmpty: true } ? plain : null;
    }

    private static bool Swings(Approximant fit) => fit.Report.Has(WarningKind.Oscillation);

    private static Approximant WithPredictionError(DegreeChoice choice)
    {
        double? error = double.IsFinite(choice.Errors[choice.Degree]) ? choice.Errors[choice.Degree] : null;
        return choice.Fit.With(choice.Fit.Report.Facts with { PredictionError = error });
    }
}
