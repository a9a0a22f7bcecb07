using Mvga.Expansions;
using Mvga.Questions;
using Mvga.Questions.Extremes;
using Mvga.Questions.Integrals;
using Mvga.Questions.Variances;

namespace Mvga;

/// <summary>Questions to a fit: its integrals, extremes, roots and sensitivities.</summary>
/// <remarks>
/// Each answer is about the fit, and is no nearer to the truth than the fit is. It carries the fit's warnings,
/// and adds its own for a region that the data does not support or an accuracy that was not reached.
/// </remarks>
public static class FitQuestions
{
    private const double DefaultTolerance = 1e-10;

    /// <summary>The integral of the fit over a domain.</summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="domain">A domain of the fit's dimension.</param>
    /// <param name="tolerance">The error allowed, as a share of the integral of the absolute value.</param>
    public static Integral Integrate(this Approximant fit, Domain domain, double tolerance = DefaultTolerance) =>
        fit.Integrate(Operator.Value, domain, tolerance);

    /// <summary>The integral over a domain of an operator applied to the fit.</summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="op">Its coefficients may be functions of the point, which gives moments and weighted means.</param>
    /// <param name="domain">A domain of the fit's dimension.</param>
    /// <param name="tolerance">The error allowed, as a share of the integral of the absolute value.</param>
    public static Integral Integrate(
        this Approximant fit,
        Operator op,
        Domain domain,
        double tolerance = DefaultTolerance
    )
    {
        Shape shape = DomainSample.ShapeFor(fit, domain);
        Require.Positive(tolerance, "tolerance");
        return Integration.OverShape(fit, op, shape, tolerance);
    }

    /// <summary>The integral of the fit over the boundary of a domain, holes included, or over a part of it.</summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="domain">A domain of the fit's dimension.</param>
    /// <param name="where">Selects a part of the boundary.</param>
    /// <param name="tolerance">The error allowed, as a share of the integral of the absolute value.</param>
    public static Integral IntegrateBoundary(
        this Approximant fit,
        Domain domain,
        Func<double[], bool>? where = null,
        double tolerance = DefaultTolerance
    ) => fit.IntegrateBoundary(_ => Operator.Value, domain, where, tolerance);

    /// <summary>
    /// The integral of an operator applied to the fit, over the boundary of a domain or a part of it.
    /// </summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="op">
    /// Makes the operator for some boundary nodes. <c>b => Operator.Directional(b.Normals)</c> gives the outward flux.
    /// </param>
    /// <param name="domain">A domain of the fit's dimension.</param>
    /// <param name="where">Selects a part of the boundary.</param>
    /// <param name="tolerance">The error allowed, as a share of the integral of the absolute value.</param>
    public static Integral IntegrateBoundary(
        this Approximant fit,
        Func<BoundaryNodes, Operator> op,
        Domain domain,
        Func<double[], bool>? where = null,
        double tolerance = DefaultTolerance
    )
    {
        Shape shape = DomainSample.ShapeFor(fit, domain);
        ArgumentNullException.ThrowIfNull(op);
        Require.Positive(tolerance, "tolerance");
        return Integration.OverBoundary(fit, op, shape, where, tolerance);
    }

    /// <summary>
    /// The least value on a domain with its boundary. <see cref="Extremum.Bound"/> says what is proved.
    /// </summary>
    public static Extremum Minimum(this Approximant fit, Domain domain) =>
        GlobalSearch.Run(fit, sign: 1, DomainSample.ShapeFor(fit, domain));

    /// <summary>
    /// The greatest value on a domain with its boundary. <see cref="Extremum.Bound"/> says what is proved.
    /// </summary>
    public static Extremum Maximum(this Approximant fit, Domain domain) =>
        GlobalSearch.Run(fit, sign: -1, DomainSample.ShapeFor(fit, domain));

    /// <summary>
    /// All points of an interval, its ends included, at which a curve takes a level, in ascending order.
    /// </summary>
    /// <param name="fit">A fit in one variable.</param>
    /// <param name="low">The lower end.</param>
    /// <param name="high">The upper end.</param>
    /// <param name="level">The value to be taken: a reading, to invert a calibration.</param>
    public static RootList Roots(this Approximant fit, double low, double high, double level = 0)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Require.That(
            fit.Space.Dimension == 1,
            $"Roots are found for a fit in one variable, but this one has dimension {fit.Space.Dimension}."
        );
        Require.That(double.IsFinite(level), $"The level is {level}; it must be finite.");
        return new RootSearch(fit, level).In(DomainSample.ShapeFor(fit, Domain.Interval(low, high)));
    }

    /// <summary>
    /// The mean, the variance and Sobol's indices, for independent inputs that are uniform over a box.
    /// </summary>
    public static Sensitivity Sensitivity(this Approximant fit, Domain box)
    {
        Require.That(
            Placed.IsUprightBox(DomainSample.ShapeFor(fit, box)),
            $"Sensitivities need independent inputs, so the domain must be a Domain.Box or Interval, not {box}."
        );
        return fit.Sensitivity([.. box.Low.Zip(box.High, Distribution.Uniform)]);
    }

    /// <summary>The mean, the variance and Sobol's indices, for independent inputs with any distributions.</summary>
    /// <param name="fit">Any fit or solution.</param>
    /// <param name="inputs">One for each axis, or none to take <see cref="Distribution.OfData"/> for all.</param>
    public static Sensitivity Sensitivity(this Approximant fit, params Distribution[] inputs)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(inputs);
        int dimension = fit.Space.Dimension;
        Distribution[] all = inputs.Length > 0 ? inputs : [.. Enumerable.Repeat(Distribution.OfData, dimension)];
        Require.That(all.Length == dimension, $"There are {all.Length} distributions for {dimension} inputs.");
        Require.That(!all.Contains(null), $"The distribution of input {Array.IndexOf(all, null)} is null.");
        return new VarianceAnalysis(fit, [.. all.Select((input, axis) => input.For(fit, axis))]).Run();
    }
}
