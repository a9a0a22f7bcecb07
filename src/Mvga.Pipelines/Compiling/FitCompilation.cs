using Mvga.Compiling;
using Mvga.Expansions;

namespace Mvga;

/// <summary>Makes a fit quick to evaluate.</summary>
public static class FitCompilation
{
    /// <summary>The spacing of doubles, beside their size.</summary>
    private const double Epsilon = 2.2e-16;

    /// <summary>Enough points to find the size of the fit.</summary>
    private const int SampleCount = 256;

    /// <summary>A quick evaluator that is verified to agree with the fit all over a domain.</summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="domain">Where the evaluator is to be quick. Elsewhere it calls the fit.</param>
    /// <param name="tolerance">The largest absolute difference allowed between its values and the fit's.</param>
    /// <exception cref="ArgumentException">The tolerance cannot be met, or the dimensions differ.</exception>
    public static CompiledFit Compile(this Approximant fit, Domain domain, double tolerance)
    {
        Shape shape = DomainSample.ShapeFor(fit, domain);
        Require.Positive(tolerance, "tolerance");
        Nodes sample = Nodes.Of(shape.Dimension, DomainSample.Inside(shape, fit.Scales, SampleCount));
        double size = DomainSample.FiniteValues(fit, sample).Max(Math.Abs);
        Require.That(
            tolerance >= Epsilon * size,
            $"The tolerance {tolerance:G3} is below the rounding of the fit, whose values reach {size:G3} on {domain}. "
                + $"The tolerance is absolute: ask for about {1e-13 * size:0e0} or more."
        );

        // An error in the logarithm of a value is a relative one, so the largest value decides what it may be.
        double allowed = tolerance;
        if (fit.Scales.Value is { IsLog: true, Sign: int sign })
        {
            allowed /= tolerance + Math.Abs((sign > 0 ? fit.Maximum(domain) : fit.Minimum(domain)).Value);
        }

        var job = new Job(fit, shape, tolerance, allowed);
        PatchworkBuilder builder = fit.Unscaled.IsPolynomial ? new PolynomialBuilder(job) : new SingularBuilder(job);
        return new CompiledFit(fit, domain, tolerance, builder.Build());
    }
}
