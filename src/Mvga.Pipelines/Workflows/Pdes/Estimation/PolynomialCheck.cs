using Mvga.Workflows.Pdes.Enrichment;
using Mvga.Workflows.Pdes.Features;

namespace Mvga.Workflows.Pdes.Estimation;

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
        int degree = solution.Space.Degree;
        TrialSolution reference = ReferenceFor(solution, features, options, out double distance);

        var fresh = new FreshConditions(
            new TrialSpace(features, new Resolution(Level: 4, Math.Max(degree, 4), IsHarmonic: false))
        );
        double[][] residuals = fresh.ResidualsOf(solution);
        double[] effects = fresh.Effects(residuals, reference.Amplification);

        // The distance from a reference that is no better says nothing of the solution.
        double estimate = distance + (ResidualSafety * reference.Misfit);
        if (reference.Misfit > effects.Sum())
        {
            estimate = Math.Min(estimate, ResidualSafety * effects.Sum());
        }

        var size = SolutionSize.Of(solution.Evaluate(fresh.Points));
        bool isPoor = !(estimate <= SolutionSize.Poor * size.Variation);
        var diagnosis = new Diagnosis(features, reference, estimate, size);
        return solution.With(
            solution.Report.Facts with
            {
                FreshResiduals = [.. fresh.Summaries(residuals)],
                ErrorEstimate = estimate,
                Warnings = [.. diagnosis.OfPolynomial(solution.Report.Warnings, isPoor)],
            }
        );
    }

    private static TrialSolution ReferenceFor(
        Approximant solution,
        PdeFeatures features,
        FitOptions options,
        out double distance
    )
    {
        TrialSpace space = FirstSpace(features, solution.Space.Degree);
        double budget = space.Size + SpareFunctions;
        while (true)
        {
            var reference = new TrialSolution(space, options);
            distance = reference.DistanceTo(solution.Evaluate(reference.Fresh.Points));
            double enough = Math.Max(Resolved * distance, Rounding * SolutionSize.Of(reference.Values).Peak);
            int level = Ladder.Next(space.Resolution.Level, features.Dimension);
            int? degree =
                space.Resolution.Degree > 2
                    ? Ladder.Next(space.Resolution.Degree.Value, features.Dimension)
                    : space.Resolution.Degree;
            space = new TrialSpace(features, space.Resolution with { Level = level, Degree = degree });
            if (reference.Misfit <= enough || space.Size > budget || !Ladder.IsAffordable(space))
            {
                return reference;
            }
        }
    }

    /// <summary>
    /// Polynomials of a higher degree and a few singular terms; or fewer of each, if those are too many.
    /// </summary>
    private static TrialSpace FirstSpace(PdeFeatures features, int degree)
    {
        int first = Ladder.FirstLevel(features);
        bool isHarmonic =
            Ladder.AllowsHarmonic(features)
            && features.Equation is { HasConstantSource: true, HasConstantCoefficients: true };
        int higher = Math.Max(first, degree + Math.Max(2, 1 + (degree / 6)));
        while (true)
        {
            int level =
                isHarmonic && features.Dimension == 3
                    ? higher
                    : Math.Max(Math.Min(first, higher), higher / (isHarmonic ? 2 : 4));
            Resolution resolution = isHarmonic
                ? Resolution.At(level, features.Equation, isHarmonic)
                : new Resolution(level, higher, IsHarmonic: false);
            var space = new TrialSpace(features, resolution);
            if (Ladder.IsAffordable(space) || higher == 1)
            {
                return space;
            }

            higher -= 1 + (higher / 20);
        }
    }
}
