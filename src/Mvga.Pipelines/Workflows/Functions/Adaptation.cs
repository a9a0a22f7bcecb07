namespace Mvga.Workflows.Functions;

/// <summary>Raises the degree until a function is matched at fresh nodes.</summary>
internal static class Adaptation
{
    /// <summary>The largest error over the whole domain is somewhat above that over a sample of it.</summary>
    private const double Margin = 0.5;

    public static Approximant Approximate(
        Domain domain,
        Func<double[], double> function,
        double tolerance,
        int? maxDegree,
        FitOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.Positive(tolerance, "tolerance");
        int dimension = domain.Dimension,
            limit = PolynomialSpace.TotalDegree(dimension, maxDegree ?? DefaultLimit(dimension)).Degree;
        Condition Sample(int degree, int count, int seed) =>
            Condition.Sample(Operator.Value, new GradedNodes(domain, degree, seed).Throughout(count), function);
        (Approximant Fit, ConditionResidual Error)? best = null;
        for (int degree = Math.Min(2, limit); ; degree = Math.Min(limit, degree + Math.Max(2, degree / 3)))
        {
            int size = PolynomialSpace.TotalDegree(dimension, degree).Size;
            Approximant fit = Fitting.Fit(Problem.Of(Sample(degree, (3 * size) + 20, seed: 0)), degree, options);
            ConditionResidual error = FreshCheck.Summary(
                "u",
                FreshCheck.Errors(fit, Sample(degree, (2 * size) + 1000, seed: 7919))
            );
            double worst = Math.Max(error.Largest, fit.Report.Residuals[0].Largest);
            if (worst <= Margin * tolerance)
            {
                return fit.Checked([error], []);
            }

            // Once only rounding is left, a higher degree cannot help.
            bool hasStalled = worst <= 1e-13 * fit.Model.Peak && error.Largest >= best?.Error.Largest / 2;
            best = error.Largest >= best?.Error.Largest ? best : (fit, error);
            if (degree == limit || hasStalled)
            {
                (fit, error) = best!.Value;
                string remedy = hasStalled
                    ? "That is rounding error; ask for less."
                    : "Allow a higher degree, or split the domain where the function is not smooth.";
                return fit.Checked(
                    [error],
                    [
                        new FitWarning(
                            WarningKind.NotConverged,
                            FormattableString.Invariant(
                                $"The approximation did not converge to {tolerance:0e0} with a safe margin by degree {degree}. The best, of degree {fit.Space.Degree}, was returned, and errs by {error.Largest:0e0} at fresh nodes. {remedy}"
                            )
                        ),
                    ]
                );
            }
        }
    }

    /// <summary>The highest degree whose fit takes no more than a few seconds.</summary>
    private static int DefaultLimit(int dimension) =>
        Math.Max(2, Enumerable.Range(0, 1001).Last(degree => PolynomialSpace.SizeOf(dimension, degree) <= 1800));
}
