using Mvga.Bases;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Pdes.Enrichment;

/// <summary>
/// What all solutions of one system share, and the way from coefficients to an <see cref="Approximant"/>.
/// </summary>
internal sealed class EnrichedBasis
{
    private readonly Discretization _rows;
    private readonly FitOptions _options;
    private readonly Covariance _covariance;
    private readonly Support _support;

    public EnrichedBasis(DampedSystem system, FitOptions options)
    {
        _rows = system.Rows;
        _options = options;
        Block factor = system.Factor();
        (double[] low, double[] high) = _rows.Space.Features.Shape.Bounds;
        _covariance = new LeastSquaresCovariance(factor, Block.Zeros(factor.Rows, 0));
        _support = new Support(new Box(low, high), system.LargestDeviation(factor));
    }

    /// <summary>The function with these coefficients, and a report of how it meets some conditions.</summary>
    public Approximant Conclude(Block coefficients, Condition[] conditions)
    {
        var space = PolynomialSpace.TotalDegree(_rows.Family.Dimension, _rows.Space.Resolution.Degree ?? 0);
        double scale = Dense.PowerOfTwoNear(coefficients.Largest());
        var model = new Model(
            space,
            _rows.Family,
            coefficients.Keep().Scale(1 / scale),
            scale,
            Peak: 0,
            _covariance,
            _support
        );
        return Conclusion.Of(model, Problem.Of(conditions), _options);
    }
}
