using Mvga.Driver;
using Mvga.Stages.Evaluate;
using static System.FormattableString;

namespace Mvga.Functions;

/// <summary>Raises the degree until a function is matched all over its domain.</summary>
internal sealed class Adaptation(Domain domain, Func<double[], double> function, double tolerance, FitOptions options)
{
    /// <summary>
    /// Fresh nodes must be within this part of the tolerance before the worst place is worth looking for.
    /// </summary>
    private const double MarginAtNodes = 0.5;

    /// <summary>The worst place that is found must be within this part, since another may be a little worse.</summary>
    private const double MarginAtWorst = 0.9;

    /// <summary>An error of this size beside the function's is rounding, which no degree lessens.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A fit has this many nodes for each coefficient, and a few more.</summary>
    private const int NodesPerMember = 3;
    private const int ExtraNodes = 20;

    /// <summary>Its check has this many, and enough more to notice a small feature even at a low degree.</summary>
    private const int FreshNodesPerMember = 2;
    private const int ExtraFreshNodes = 1000;
    private const int FreshSeed = 7919;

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
        options = (options ?? FitOptions.Default);
        options.RequireSquares("Approximate");
        double Cancellable(double[] point)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return function(point);
        }

        var largest = PolynomialSpace.TotalDegree(domain.Dimension, maxDegree ?? DefaultLimit(domain.Dimension));
        return new Adaptation(domain, Cancellable, tolerance, options).UpTo(largest.Degree);
    }

    /// <summary>The highest degree whose fit takes no more than a few seconds.</summary>
    private static int DefaultLimit(int dimension)
    {
        const int HighestDegree = 1000;
        const int LargestBasis = 1800;
        int degree = 2;
        while (degree < HighestDegree && PolynomialSpace.SizeOf(dimension, degree + 1) <= LargestBasis)
        {
            degree++;
        }

        return degree;
    }

    /// <summary>Degrees grow by a third, so that all the earlier fits together cost less than the last.</summary>
    private static int After(int degree) => degree + Math.Max(2, degree / 3);

    private Approximant UpTo(int limit)
    {
        Candidate? best = null;
        for (int degree = Math.Min(2, limit); ; degree = Math.Min(After(degree), limit))
        {
            Candidate candidate = FitAt(degree);
            if (candidate.Error <= MarginAtNodes * tolerance && WorstOf(candidate).Error <= MarginAtWorst * tolerance)
            {
                return candidate.Fit.Checked([candidate.Fresh], []);
            }

            bool hasStalled =
                candidate.Error <= Rounding * candidate.Fit.Model.Peak && candidate.Error >= best?.Error / 2;
            best = best is null || candidate.Error < best.Error ? candidate : best;
            if (degree == limit || hasStalled)
            {
                return Settle(best, degree, hasStalled);
            }
        }
    }

    /// <summary>
    /// Returns the best fit when no higher degree will be tried, with a warning unless it meets the tolerance.
    /// </summary>
    private Approximant Settle(Candidate best, int lastDegree, bool hasStalled)
    {
        ErrorSearch.PointError worst = WorstOf(best);
        if (!hasStalled && worst.Error <= MarginAtWorst * tolerance)
        {
            return best.Fit.Checked([best.Fresh], []);
        }

        string remedy = hasStalled
            ? "That is rounding error; ask for less."
            : "Allow a higher degree, or split the domain where the function is not smooth.";
        string message =
            Invariant($"The approximation did not converge to {tolerance:0.#e0} with a safe margin by degree ")
            + Invariant($"{lastDegree}. The best, of degree {best.Fit.Space.Degree}, was returned, and errs by ")
            + Invariant($"{worst.Error:0.#e0} at {Require.Point(worst.Point)}. {remedy}");
        return best.Fit.Checked([best.Fresh], [new FitWarning(WarningKind.NotConverged, message)]);
    }

    private Candidate FitAt(int degree)
    {
        int size = PolynomialSpace.TotalDegree(domain.Dimension, degree).Size;
        Condition fitted = Sample(degree, (NodesPerMember * size) + ExtraNodes, seed: 0);
        Approximant fit = Fitting.Fit(Problem.Of(fitted), degree, options);
        Condition fresh = Sample(degree, (FreshNodesPerMember * size) + ExtraFreshNodes, FreshSeed);
        double[] errors = ErrorsOf(fit, fresh);
        return new Candidate(fit, fitted, fresh.Nodes, errors, FreshCheck.Summary("u", errors));
    }

    private Condition Sample(int degree, int count, int seed)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        return Condition.Sample(Operator.Value, new GradedNodes(domain, degree, seed).Throughout(count), function);
    }

    private ErrorSearch.PointError WorstOf(Candidate candidate)
    {
        Nodes nodes = candidate.FreshNodes.Concat(candidate.Fitted.Nodes);
        double[] errors = [.. candidate.FreshErrors, .. ErrorsOf(candidate.Fit, candidate.Fitted)];
        return new ErrorSearch(domain, function, candidate.Fit).Worst(nodes, errors);
    }

    /// <summary>Evaluates through the workers of the options, so that it can be cancelled.</summary>
    private double[] ErrorsOf(Approximant fit, Condition values)
    {
        double[] fitted = Evaluation.Apply(fit.Model, Operator.Value, values.Nodes, options.Workers);
        return [.. fitted.Zip(values.Data, (value, wanted) => value - wanted)];
    }

    /// <summary>The fit of one degree, with the data that it saw and its errors at nodes that it did not.</summary>
    private sealed record Candidate(
        Approximant Fit,
        Condition Fitted,
        Nodes FreshNodes,
        double[] FreshErrors,
        ConditionResidual Fresh
    )
    {
        /// <summary>The largest error at any node of either kind.</summary>
        public double Error => Math.Max(Fresh.Largest, Fit.Report.Residuals[0].Largest);
    }
}
