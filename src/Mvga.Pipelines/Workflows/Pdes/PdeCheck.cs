using static System.FormattableString;

namespace Mvga.Workflows.Pdes;

/// <summary>Holds a solution against its PDE at fresh nodes, since the residuals at the fitting nodes flatter it.</summary>
internal static class PdeCheck
{
    /// <summary>A relative misfit above this is worth a warning.</summary>
    private const double Poor = 1e-3;

    public static Approximant Of(Approximant fit, PdeStatement pde)
    {
        int degree = fit.Space.Degree;
        Problem fresh = new Collocation(
            pde with
            {
                Seed = pde.Seed + 7919,
                Counts = null,
                Nodes = null,
                Weights = null,
                Further = [],
            },
            Math.Max(degree, 4)
        ).Problem;
        List<ConditionResidual> residuals = [];
        double misfit = 0;
        foreach (Condition condition in fresh.Conditions)
        {
            // The weights put every residual in the units of u. The equation's is averaged, because at a corner it can be large and still harmless.
            double[] errors = FreshCheck.Errors(fit, condition);
            ConditionResidual weighted = FreshCheck.Summary(
                condition.Name,
                [.. errors.Zip(condition.Weights, (error, weight) => error * weight)]
            );
            misfit = Math.Max(misfit, residuals.Count == 0 ? weighted.Rms : weighted.Largest);
            residuals.Add(FreshCheck.Summary(condition.Name, errors));
        }

        // A constant added to u makes it no more accurate, so its size is at most its range. A constant u has only rounding to go by.
        double[] values = [.. fresh.Conditions.SelectMany(condition => fit.Evaluate(condition.Nodes))];
        double size = Math.Max(Math.Min(values.Max() - values.Min(), fit.Model.Peak), 1e-8 * fit.Model.Peak);
        return fit.Checked(residuals, [.. Uncovered(pde), .. Misfit(misfit, size)]);
    }

    private static IEnumerable<FitWarning> Misfit(double misfit, double size)
    {
        if (!(misfit <= Poor * size))
        {
            yield return new(
                WarningKind.NotConverged,
                Invariant(
                    $"At fresh nodes the conditions are missed by {misfit / Math.Max(size, misfit):0e0} of the solution's size, and its error may be many times that. Raise the degree and compare. If little changes, the solution is not smooth, as at a re-entrant corner, or the conditions disagree, and polynomials do not suit it."
                )
            );
        }
    }

    private static IEnumerable<FitWarning> Uncovered(PdeStatement pde)
    {
        SurfacePoint[] rim = Rim.Of(pde.Domain.Shape, 4000, pde.Seed);
        SurfacePoint[] bare =
        [
            .. rim.Where(piece => !pde.Boundary.Any(rule => rule.Where?.Invoke([.. piece.Point]) ?? true)),
        ];

        // Two tests such as x < 0 and x > 0 leave single points between them, which do not count.
        if (bare.Length > (pde.Domain.Dimension == 1 ? 0 : 2 * pde.Boundary.Length))
        {
            yield return new(
                WarningKind.MissingBoundaryCondition,
                Invariant(
                    $"{100 * bare.Sum(piece => piece.Measure) / rim.Sum(piece => piece.Measure):0.#}% of the boundary has no condition, such as the point {Require.Point(bare[bare.Length / 2].Point)}. Add one there, unless the equation needs none, as at the end of a time interval."
                )
            );
        }
    }
}
