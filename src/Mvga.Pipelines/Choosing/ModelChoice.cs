using Mvga.Choosing.SmallDesigns;
using Mvga.Driver;
using Mvga.Reviews;
using static System.FormattableString;

namespace Mvga.Choosing;

// How the parts of this folder work together:
//
// A TrainingSet merges replicates, samples the nodes if there are many, and turns any family into a Design of plain
// numbers. On it, each method makes a Candidate with an error for every node left out: PlainFit by choosing a degree,
// PenalizedFit by a PriorSearch, and FewTermsFit by a TermSelection. Ranking orders them, and the best is fitted to all
// rows, which Compression reduces to one for each term if they are many.

/// <summary>Fits a problem that comes with no degree.</summary>
internal sealed class ModelChoice
{
    /// <summary>With fewer nodes, the others say nothing of the shape between them.</summary>
    private const int LeastNodes = 4;

    /// <summary>Constraints cannot be sampled, and each is a row of the penalized fit's cubic search.</summary>
    private const int MostExactRows = 1000;

    /// <summary>Where few terms suit the data, the penalized fit follows some noise, and so finds too little.</summary>
    private const double NoiseMissed = 1.3;

    private readonly FitMethod? _method;
    private readonly FitOptions _options;

    private ModelChoice(FitMethod? method, FitOptions options)
    {
        _method = method;
        _options = options;
    }

    private bool AllowsPlain => _method is null or FitMethod.Plain;

    /// <summary>The fit by one method, or by the one that predicts best if none is named.</summary>
    public static Approximant Fit(Problem problem, FitMethod? method, FitOptions options)
    {
        options.Report("choose model", 0, 0);
        return new ModelChoice(method, options).Fit(problem);
    }

    private Approximant Fit(Problem problem)
    {
        var kinds = RowKinds.Of(problem);
        var axes = Axes.Of(problem);
        IEnumerable<Condition> measured = problem.Conditions.Where(RowKinds.IsMeasured);
        bool choosesWeights = kinds.Count > 1 && measured.All(condition => condition.Rows.Weights is null);
        Problem weighted = choosesWeights ? kinds.Balance(problem, axes.Box) : problem;
        Approximant fit;
        if (problem.HasBounds || _options.Loss != Loss.Squares)
        {
            RequirePlain(problem.HasBounds ? "takes no bounds" : $"does not take Loss.{_options.Loss}");
            fit = FoldedDegree.Fit(weighted, axes, _options);
        }
        else if (kinds.Count == 0)
        {
            RequirePlain("needs rows that are not exact");
            fit = DegreeChoice.Of(problem, PlainFit.HighestWithin(problem.RowCount, axes) + 1, _options).Fit;
        }
        else
        {
            fit = ByLeastSquares(TrainingSet.Of(weighted, kinds, axes), choosesWeights);
            fit = HermiteDegree.Review(fit, weighted, maxDegree: null, _options);
            fit = Equations.Dominate(weighted) ? AsSolution(fit, weighted) : FinalReview.Of(fit, weighted, _options);
        }

        return fit.With(fit.Report.Facts with { HasChosenWeights = choosesWeights });
    }

    private Approximant ByLeastSquares(TrainingSet training, bool choosesWeights)
    {
        PlainFit? plain = PlainIfFeasible(training);
        if (ObstacleToOthers(training, plain) is { } obstacle)
        {
            RequirePlain(obstacle);
            return plain is not null && training.RowsOfNodes.Length < LeastNodes
                ? FewNodes.Fit(plain, _options)
                : FinishPlain(plain, training, noise: double.PositiveInfinity);
        }

        if (AllowsPlain && plain is { IsExact: true, IsTested: true })
        {
            return plain.Finish(noise: 0, _options);
        }

        if (AllowsPlain && plain is { IsResponseSurface: true })
        {
            return PlainRival.Review(plain.Finish(noise: double.PositiveInfinity, _options), training, _options);
        }

        var penalized = PenalizedFit.Of(training, _options);
        if (choosesWeights)
        {
            penalized = penalized.Reweighed(penalized.EqualizingFactors());
            plain = PlainIfFeasible(penalized.Training);
        }

        Approximant fit =
            _method == FitMethod.Plain
                ? FinishPlain(plain?.Tested(_options), penalized.Training, penalized.Noise)
                : Best(plain, penalized);
        return AllowsPlain ? PlainRival.Review(fit, training, _options) : fit;
    }

    /// <summary>The fit of an equation if it holds up as the solution; or else the plain one, or a warning.</summary>
    /// <remarks>
    /// A prior fills in for a missing condition unnoticed, and 0 predicts every row of a homogeneous equation.
    /// </remarks>
    private Approximant AsSolution(Approximant fit, Problem problem)
    {
        Approximant plain = SecondLook.ChooseDegree(problem, maxDegree: null, _options).Fit;

        // The two are compared under the same weights.
        var check = new EquationCheck(Conclusion.Of(fit.Model, problem, _options), problem);
        FitWarning? doubt = check.DoubtBeside([plain]);
        bool isPlainSounder = doubt is not null || (plain.Report.Warnings.IsEmpty && !fit.Report.Warnings.IsEmpty);
        if (AllowsPlain && isPlainSounder)
        {
            return plain;
        }

        return doubt is not null && fit.Report.Warnings.IsEmpty ? fit.And(doubt) : fit;
    }

    /// <summary>What the penalized and few-term fits would need, if the problem lacks it.</summary>
    private static string? ObstacleToOthers(TrainingSet training, PlainFit? plain)
    {
        if (training.RowsOfNodes.Length < LeastNodes)
        {
            return Invariant(
                $"needs data at {LeastNodes} distinct nodes or more, and there are {training.RowsOfNodes.Length}"
            );
        }

        if (training.ExactRows > MostExactRows)
        {
            return Invariant($"takes up to {MostExactRows:N0} exact rows, and there are {training.ExactRows:N0}");
        }

        bool hidesTerms = plain is not null && plain.Choice.Fit.Model.Covariance.IsSilent.AsSpan(1).Contains(true);
        return hidesTerms && !training.Kinds.LeadsWithValues
            ? "needs conditions that determine all but a constant"
            : null;
    }

    private void RequirePlain(string obstacle) =>
        Require.That(AllowsPlain, $"FitMethod.{_method} {obstacle}. Use FitMethod.Plain, or name no method.");

    /// <summary>The plain fit, or null if no degree that the rows can bear meets the constraints.</summary>
    private PlainFit? PlainIfFeasible(TrainingSet training)
    {
        try
        {
            return PlainFit.Of(training, _options);
        }
        catch (ArgumentException) when (training.ExactRows > 0)
        {
            return null;
        }
    }

    /// <summary>If there is no plain fit, trying again gives the error that names the constraints at fault.</summary>
    private Approximant FinishPlain(PlainFit? plain, TrainingSet training, double noise) =>
        (plain ?? PlainFit.Of(training, _options)).Finish(noise, _options);

    /// <summary>The first fit in the ranking that meets the constraints and is calm between the nodes.</summary>
    private Approximant Best(PlainFit? plain, PenalizedFit penalized)
    {
        Approximant? swinging = null;
        foreach (Candidate candidate in Ranked(plain, penalized))
        {
            if (Concluded(candidate, plain, penalized) is not { } fit || IsContradicted(fit, penalized))
            {
                continue;
            }

            if (!fit.Report.Has(WarningKind.Oscillation))
            {
                return fit;
            }

            // If even the penalty cannot bridge a gap, a worse fit that happens to be calm there would only hide it.
            swinging ??= fit;
            if (candidate == penalized)
            {
                break;
            }
        }

        if (swinging is not null)
        {
            return swinging;
        }

        Approximant last = FinishPlain(plain, penalized.Training, penalized.Noise);
        RequirePlain("found no fit that meets the exact constraints");
        return last;
    }

    /// <summary>
    /// Whether the penalized fit, which is the safest in a gap, says something quite different there.
    /// </summary>
    private bool IsContradicted(Approximant fit, PenalizedFit penalized) =>
        _method is null
        && fit.Report.Method != FitMethod.Penalized
        && !fit.Report.Has(WarningKind.Outliers)
        && Gaps.Of(penalized.Training) is { } gaps
        && gaps.SetApart(fit, penalized.FinishOnSample(_options));

    /// <summary>A candidate's fit of all rows with its warnings, or null if it misses a constraint.</summary>
    private Approximant? Concluded(Candidate candidate, PlainFit? plain, PenalizedFit penalized)
    {
        bool isSparse = candidate is FewTermsFit && Ranking.BestFirst(penalized, candidate)[0] == candidate;
        Approximant fit = candidate.Finish(penalized.Noise * (isSparse ? NoiseMissed : 1), _options);
        if (candidate is PlainFit)
        {
            return fit;
        }

        bool isSound = Soundness.MeetsConstraints(fit.Model, candidate.Training, _options.Workers);
        return isSound ? Doubts.Add(fit, plain, penalized, _options) : null;
    }

    private Candidate[] Ranked(PlainFit? plain, PenalizedFit penalized)
    {
        TrainingSet training = penalized.Training;
        if (_method is not null)
        {
            return
            [
                _method == FitMethod.Penalized
                    ? penalized
                    : FewTermsFit.Optimistic(training, _options).CrossValidated(_options),
            ];
        }

        Candidate[] rivals = plain is { IsTested: true } ? [plain] : [];
        if (Soundness.NodesLieOnSurface(training, _options.Workers))
        {
            return Ranking.BestFirst(penalized, rivals);
        }

        // Honest errors are costly, and needless if the flattering ones lose already.
        var fewTerms = FewTermsFit.Optimistic(training, _options);
        bool mayWin = Ranking.BestFirst(penalized, [.. rivals, fewTerms])[0] is FewTermsFit;
        return Ranking.BestFirst(penalized, mayWin ? [.. rivals, fewTerms.CrossValidated(_options)] : rivals);
    }
}
