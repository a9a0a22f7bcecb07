using System.Collections.Immutable;
using Mvga.Stages.Evaluate;

namespace Mvga;

/// <summary>A fit's values at some points with their statistical uncertainty, one entry for each point.</summary>
/// <remarks>
/// It assumes that the space holds the true function, and that the weighted rows have independent errors of one size.
/// That size is estimated from the residuals, unless <see cref="Approximant.WithKnownSigmas"/> set it. On a
/// logarithmic scale, the band of a value is that of its logarithm, mapped back.
/// </remarks>
public sealed class Prediction
{
    private readonly double _confidence;
    private readonly double _quantile;

    /// <param name="values">The fit at the points.</param>
    /// <param name="errors">Their standard errors.</param>
    /// <param name="quantile">How many of those the band reaches to each side.</param>
    /// <param name="confidence">The probability of that.</param>
    internal Prediction(double[] values, double[] errors, double quantile, double confidence)
    {
        _confidence = confidence;
        _quantile = quantile;
        Values = [.. values];
        StandardErrors = [.. errors];
        Lower = [.. values.Zip(errors, (value, error) => value - (quantile * error))];
        Upper = [.. values.Zip(errors, (value, error) => value + (quantile * error))];
    }

    /// <summary>The same numbers that <see cref="Approximant.Evaluate(Operator, Nodes)"/> gives.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>
    /// The standard deviation of each value's error. It is infinite where the data leaves the value open.
    /// </summary>
    /// <remarks>From <c>PredictObservations</c>, it includes the scatter of the new measurement.</remarks>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The lower edge of the pointwise band: for the true function, or for a new measurement.</summary>
    public ImmutableArray<double> Lower { get; private init; }

    /// <summary>The upper edge of that band.</summary>
    public ImmutableArray<double> Upper { get; private init; }

    /// <summary>The number of points and the confidence.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Values.Length} predictions with a {100 * _confidence:0.###}% confidence band");

    /// <summary>The same errors around other values.</summary>
    internal Prediction Around(double[] values) => new(values, [.. StandardErrors], _quantile, _confidence);

    /// <summary>The prediction of a quantity whose logarithm this one is.</summary>
    internal Prediction Outward(Scale scale)
    {
        double[] values = [.. Values.Select(scale.Outward)];
        double[] errors = [.. values.Zip(StandardErrors, (value, error) => scale.Stretch(value) * error)];
        return new Prediction(values, errors, _quantile, _confidence)
        {
            Lower = [.. (scale.Sign < 0 ? Upper : Lower).Select(scale.Outward)],
            Upper = [.. (scale.Sign < 0 ? Lower : Upper).Select(scale.Outward)],
        };
    }
}
