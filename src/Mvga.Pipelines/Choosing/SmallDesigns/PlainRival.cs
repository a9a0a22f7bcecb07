namespace Mvga.Choosing.SmallDesigns;

/// <summary>
/// Holds the winner among the methods against the plain fit that a designer of experiments would make.
/// </summary>
internal static class PlainRival
{
    /// <summary>A winner within this part of the spread, at the nodes or between them, needs no rival there.</summary>
    private const double Near = 0.02;

    /// <summary>A rival must leave no more than this part of its distance from the kriged values.</summary>
    private const double FarCloser = 0.6;

    /// <summary>A penalized fit may sag between the runs of a design with at most so many levels.</summary>
    private const int DesignLevels = 5;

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
        fit = CloserToKriging(fit, training, look) ?? fit;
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
        bool isFarther = KrigedValues.Of(look.Means) is { } kriged && kriged.DistanceOf(plain) > kriged.DistanceOf(fit);
        return plain.Report is { RSquared: >= Trend.NearlyAll, Warnings.IsEmpty: true } && !isFarther ? plain : null;
    }

    /// <summary>The plain fit, if a penalized winner misses its few nodes or sags between them; or null.</summary>
    private static Approximant? CloserToKriging(Approximant fit, TrainingSet training, SecondLook look)
    {
        // A fit that follows its data is warned of a gap, which a calmer fit would only hide.
        bool isToldOfGap = !fit.Report.Warnings.IsEmpty && fit.Report.RSquared >= Trend.NearlyAll;
        if (fit.Report.Method != FitMethod.Penalized || isToldOfGap || KrigedValues.Of(look.Means) is not { } kriged)
        {
            return null;
        }

        // Elsewhere a fit that meets its nodes knows more of the space between them than kriging does.
        bool isDesign = training.Axes.Each.All(axis => axis.Clusters <= DesignLevels);
        bool isSuspect = isDesign || kriged.MissOf(fit) > Near;
        double distance = kriged.DistanceOf(fit);
        if (!isSuspect || distance <= Near)
        {
            return null;
        }

        Approximant plain = WithPredictionError(look.Choose(maxDegree: null));
        bool isSound = plain.Report.Warnings.All(warning => warning.Kind == WarningKind.NotConverged);
        bool hidesDoubt = !fit.Report.Warnings.IsEmpty && plain.Report.RSquared < Trend.NearlyAll;
        double toBeat = isDesign && kriged.IsVague(fit) ? distance : FarCloser * distance;
        return kriged.DistanceOf(plain) < toBeat && isSound && !hidesDoubt ? plain : null;
    }

    private static bool Swings(Approximant fit) => fit.Report.Has(WarningKind.Oscillation);

    private static Approximant WithPredictionError(DegreeChoice choice)
    {
        double? error = double.IsFinite(choice.Errors[choice.Degree]) ? choice.Errors[choice.Degree] : null;
        return choice.Fit.With(choice.Fit.Report.Facts with { PredictionError = error });
    }
}
