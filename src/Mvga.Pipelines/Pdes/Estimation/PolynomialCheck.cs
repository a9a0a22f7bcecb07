using Mvga.Driver;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// Estimates the error of a polynomial solution, by solving again in a larger space that has singular terms.
/// </summary>
internal static class PolynomialCheck
{
    /// <summary>A reference serves if its own misfit is below this share of its distance from the solution.</summary>
    private const double Resolved = 0.05;

    /// <summary>An error below this share of the solution is rounding, which no reference would improve on.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A further reference may have this many more functions than the first, which costs little if both are small.
    /// </summary>
    private const int SpareFunctions = 300;

    /// <summary>Residuals alone can understate an error by about this factor.</summary>
    private const double ResidualSafety = 3;

    /// <summary>The solution with its fresh residuals, its error estimate and its warnings.</summary>
    public static Approximant Of(Approximant solution, PdeStatement pde, FitOptions options)
    {
        var features = new PdeFeatures(pde);
        (TrialSolution reference, double distance) = ReferenceFor(solution, features, options);

        int degree = solution.Space.Degree;
        var fresh = FreshConditions.For(features, degree);
        FreshConditions.Outcome check = fresh.Check(
            condition => FreshCheck.Errors(solution, condition),
            degree,
            reference.PossibleAmplification
        );

        // The distance from a reference that is no better says nothing of the solution.
        double estimate = distance + (ResidualSafety * reference.Misfit);
        if (reference.Misfit > check.Misfit)
        {
            estimate = Math.Min(estimate, ResidualSafety * check.Misfit);
        }

        var size = SolutionSize.Of(solution.Evaluate(fresh.Points));
        bool isPoor = !(estimate <= SolutionSize.Poor * size.Range);
        var diagnosis = new Diagnosis(features, reference, estimate, size);
        return solution.With(
            solution.Report.Facts with
            {
                FreshResiduals = [.. check.Residuals],
                ErrorEstimate = estimate,
                Warnings = [.. diagnosis.OfPolynomial(solution.Report.Warnings, isPoor)],
            }
        );
    }

    /// <summary>A solution that is clearly better if one is cheap, with its distance from the given one.</summary>
    private static (TrialSolution Reference, double Distance) ReferenceFor(
        Approximant solution,
        PdeFeatures features,
        FitOptions options
    )
    {
        TrialSpace space = FirstSpace(features, solution.Space.Degree);
        double budget = space.Size + SpareFunctions;
        while (true)
        {
            var reference = new TrialSolution(space, options);
            double distance = reference.DistanceTo(solution.Evaluate(reference.Fresh.Points));
            double enough = Math.Max(Resolved * distance, Rounding * SolutionSize.Of(reference.Values).Peak);
            space = Ladder.Above(space);
            bool serves = reference.Misfit <= enough && !reference.MayHideGain;
            if (serves || space.Size > budget || !Ladder.IsAffordable(space))
            {
                return (reference, distance);
            }
        }
    }

    /// <summary>A space whose degree is higher by a sixth; or the largest that is affordable.</summary>
    private static TrialSpace FirstSpace(PdeFeatures features, int degree)
    {
        int higher = Math.Max(Ladder.FirstLevel(features), degree + Math.Max(2, 1 + (degree / 6)));
        var space = new TrialSpace(features, ResolutionFor(features, higher));
        while (higher > 1 && !Ladder.IsAffordable(space))
        {
            higher -= 1 + (higher / 20);
            space = new TrialSpace(features, ResolutionFor(features, higher));
        }

        return space;
    }

    /// <summary>
    /// Polynomials of a degree, with a few singular terms: they are to find the error, not to remove it.
    /// </summary>
    private static Resolution ResolutionFor(PdeFeatures features, int degree)
    {
        int fewest = Math.Min(Ladder.FirstLevel(features), degree);
        bool hasQuadraticPart = features.Equation is { HasConstantSource: true, HasConstantCoefficients: true };
        if (!hasQuadraticPart || !Ladder.AllowsHarmonic(features))
        {
            return new Resolution(Math.Max(fewest, degree / 4), degree, IsHarmonic: false);
        }

        // In the plane, the harmonic polynomials have twice the degree of their level.
        int level = features.Dimension == 2 ? Math.Max(fewest, degree / 2) : degree;
        return Resolution.At(level, features.Equation, isHarmonic: true);
    }
}
