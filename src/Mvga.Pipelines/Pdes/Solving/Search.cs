using Mvga.Functions;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Solving;

/// <summary>
/// Solves a statement to a tolerance or at a degree, and gives each unknown its estimate and warnings.
/// </summary>
internal static class Search
{
    /// <summary>A reference serves if its own error is below this share of its distance from the solution.</summary>
    private const double Resolved = 0.15;

    /// <summary>Residuals alone can understate an error by about this factor.</summary>
    private const double ResidualSafety = 3;

    /// <summary>
    /// A reference may have twice the functions of the solution, and this many more, which cost little.
    /// </summary>
    private const int SpareFunctions = 600;

    /// <summary>
    /// Further references are made until they have cost what the solution did, and this much work more.
    /// </summary>
    private const double SpareWork = 1.5e8;

    public static void RequireTolerance(double tolerance) =>
        Require.That(
            tolerance is > 0 and < 1,
            $"The tolerance is {tolerance}; it is relative, and must be above 0 and below 1."
        );

    public static Approximant[] To(Statement statement, double tolerance, FitOptions? options)
    {
        RequireTolerance(tolerance);
        Analysis analysis = Analyzed(statement, options);
        var goal = new Goal((trial, unknown) => trial.Sizes[unknown].Target(tolerance), Guess(analysis));

        // Measurements may be few, and hold no more than a low degree.
        int level = statement.HasMeasurements && !statement.HasAbsoluteWeights ? 2 : Plan.FirstLevel(analysis);
        Trial Climb(bool isHarmonic) =>
            Refine.From(new Trial(TrialSpace.First(analysis, level, isHarmonic), goal, null));
        Trial best = Climb(isHarmonic: true);

        // A source may be singular where the domain has a hole, and then no polynomial is a particular solution.
        bool lacksParticular =
            best.Basis.Space.Locals.Any(local =>
                local.Resolution is { IsHarmonic: true, Degree: > 2 } && local.Region.Roughness.SourceBreak is null
            )
            && best.Misfit.Effects[0] > best.Misfit.Total / 10;
        if (lacksParticular && best.Standing.Error > best.Standing.Target)
        {
            best = new[] { best, Climb(isHarmonic: false) }.MinBy(trial => trial.Standing.Error)!;
        }

        // With no second space, or no solution, only the size of the function is left to say.
        double[] errors =
        [
            .. best.Errors.Select(
                (error, k) => double.IsFinite(error) ? error : Math.Min(best.MisfitOf(k), best.Sizes[k].Peak)
            ),
        ];
        FitWarning[] warnings = [.. new Diagnosis(best, errors, best.Sizes).OfSearch(tolerance)];
        ConditionResidual[] fresh = FreshResiduals.Summaries(best.Basis.Fresh, best.Misfit.Residuals);
        return
        [
            .. Outcome
                .Functions(best.System, best.Solution)
                .Zip(errors, (function, error) => function.Judged(fresh, error, warnings)),
        ];
    }

    public static Approximant[] At(Statement statement, int degree, FitOptions? options)
    {
        Analysis analysis = Analyzed(statement, options);
        double size = (double)PolynomialSpace.TotalDegree(statement.Dimension, degree).Size * statement.Unknowns.Length;
        Require.That(
            size <= Limits.BasisSize,
            $"The unknowns have {size:N0} terms together; the limit is {Limits.BasisSize:N0}. Lower the degree."
        );
        var plan = new Plan(degree)
        {
            IsPlain = true,
            Mesh = statement.Dimension == 1 ? analysis.FirstMesh(degree, followsData: false) : null,
        };
        var trial = new Trial(new TrialSpace(analysis, plan), new Goal((_, _) => 0, Guess(analysis)), null);
        Approximant[] functions = Outcome.Functions(trial.System, trial.Solution);
        return trial.Newton.HasConverged
            ? Estimated(functions, () => analysis, hasOwnNodes: false)
            : [.. functions.Zip(trial.Sizes, (function, own) => function.Judged([], own.Peak, [Diagnosis.NoSolution]))];
    }

    /// <summary>
    /// Polynomial solutions with their estimates, or if none can be had, with a warning that says why.
    /// </summary>
    public static Approximant[] Estimated(Approximant[] solutions, Func<Analysis> analyze, bool hasOwnNodes)
    {
        try
        {
            return Estimated(solutions, analyze(), hasOwnNodes);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            var warning = new FitWarning(
                WarningKind.NotConverged,
                $"The error could not be estimated. {failure.Message}"
            );
            return Array.ConvertAll(solutions, solution => solution.Judged([], null, [warning]));
        }
    }

    /// <summary>The estimate is the distance from a finer solution, and what that one's residuals could add.</summary>
    private static Approximant[] Estimated(Approximant[] solutions, Analysis analysis, bool hasOwnNodes)
    {
        Dictionary<Slot, double[]> known = [];
        double[] Given(Slot slot) =>
            known.TryGetValue(slot, out double[]? values)
                ? values
                : known[slot] = Stages.Evaluate.Evaluation.Apply(
                    solutions[analysis.Statement.IndexOf(slot.Unknown)].Model,
                    Operator.Derivative(slot.Derivative),
                    slot.Nodes,
                    analysis.Options.Workers
                );
        double Target(Trial trial, int unknown) =>
            Math.Max(Resolved * trial.DistancesTo(Given)[unknown], SolutionSize.Rounding * trial.Sizes[unknown].Peak);

        double size = solutions.Sum(solution => solution.Model.Family.Size);
        double most = Math.Min((2 * size) + SpareFunctions, Refine.MostFunctions);
        var goal = new Goal(Target, _ => Given) { MostFunctions = most, IsReference = true };
        var first = new Trial(FirstReference(analysis, solutions[0].Space.Degree, most), goal, null);
        Trial reference = Refine.From(first, budget: Math.Pow(size, 3) + SpareWork);

        Misfit own = reference.Fresh.Of(Array.ConvertAll(reference.Basis.Fresh, at => at.At(Given).Values));
        double EstimateOf(double distance, int unknown)
        {
            // The distance from a reference that is no better says nothing of the solution. But residuals do not show
            // the noise of measurements.
            double estimate = ((1 + Resolved) * distance) + (ResidualSafety * reference.MisfitOf(unknown));
            double byResiduals = ResidualSafety * own.Total * reference.System.Balance.Scales[unknown];
            bool isNoBetter = reference.Misfit.Total > own.Total && !analysis.Statement.HasMeasurements;
            return isNoBetter ? Math.Min(estimate, byResiduals) : estimate;
        }

        double[] errors = [.. reference.DistancesTo(Given).Select(EstimateOf)];
        SolutionSize[] sizes =
            solutions.Length == 1 ? [SolutionSize.Of(Given(reference.Basis.Points[0]))] : reference.Sizes;
        FitWarning[] warnings = [.. new Diagnosis(reference, errors, sizes).OfPolynomial(hasOwnNodes)];
        ConditionResidual[] fresh = FreshResiduals.Summaries(reference.Basis.Fresh, own.Residuals);
        return [.. solutions.Zip(errors, (solution, error) => solution.Judged(fresh, error, warnings))];
    }

    /// <summary>
    /// A degree higher by a sixth, with a few singular terms: they are to find the error, not to remove it.
    /// </summary>
    private static TrialSpace FirstReference(Analysis analysis, int degree, double most)
    {
        int first = analysis.Statement.HasMeasurements ? 1 : Plan.FirstLevel(analysis);
        int higher = Math.Max(first, degree + Math.Max(2, 1 + (degree / 6)));
        bool isHarmonic = analysis.Regions.All(region =>
            region.IsPoisson && region.Equation is { HasConstantSource: true, HasConstantCoefficients: true }
        );
        int level = isHarmonic ? (analysis.Dimension == 2 ? (higher + 1) / 2 : higher) : higher / 4;
        var plan = new Plan(Math.Max(first, level))
        {
            Degree = higher,
            IsHarmonic = isHarmonic,
            Mesh = analysis.Dimension == 1 ? analysis.FirstMesh(higher, followsData: true) : null,
        };
        while (plan.Mesh is null && new TrialSpace(analysis, plan).MayHideGain && !analysis.Statement.HasMeasurements)
        {
            plan = plan with { Degree = plan.Degree + 1 };
        }

        return new TrialSpace(analysis, plan.LoweredUntil(lower => new TrialSpace(analysis, lower).Size <= most));
    }

    private static Analysis Analyzed(Statement statement, FitOptions? options)
    {
        Require.That(
            !statement.Rules.Any(rule => rule.Field.Tree.Contains(Field.Eigenvalue)),
            $"The equations have Field.Eigenvalue in them. Ask for their Modes."
        );
        return new Analysis(statement, options);
    }

    private static Func<Slot[], State> Guess(Analysis analysis) =>
        slots =>
        {
            double[] At(Slot slot)
            {
                var sites = new Sites(slot.Nodes, analysis.Options.Cancellation)
                {
                    Lengths = analysis.RegionOf(slot.Unknown.Domain).Lengths,
                };
                return analysis
                    .Statement.Guesses[analysis.Statement.IndexOf(slot.Unknown)]
                    .At(sites, slot.Derivative)
                    ?.Values
                    ?? sites.Filled(0);
            }

            var values = slots.ToDictionary(slot => slot, At);
            return slot => values[slot];
        };
}
