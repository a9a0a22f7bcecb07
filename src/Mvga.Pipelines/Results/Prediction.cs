using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga;

/// <summary>A fit's values at some points with their statistical uncertainty, one entry for each point.</summary>
/// <remarks>It assumes that the space holds the true function, and that the weighted rows have independent errors of one size, estimated from the residuals.</remarks>
public sealed class Prediction
{
    private readonly double _confidence;

    internal Prediction(Approximant fit, Operator op, Nodes points, double confidence, Workers workers)
    {
        FitReport report = fit.Report;
        Require.That(
            confidence > 0 && confidence < 1,
            $"The confidence is {confidence}; it must lie between 0 and 1, such as 0.95."
        );
        Require.That(
            report.DegreesOfFreedom > 0,
            $"The fit has 0 degrees of freedom, so its residuals say nothing about its errors. Lower the degree or add data."
        );
        double[] values = fit.Evaluate(op, points),
            errors = new double[points.Count];
        MemberValues
            .At(fit.Model.Family, op, points)
            .ForRows(workers, (_, first, rows) =>
                Array
                    .ConvertAll(fit.Model.Covariance.StandardErrors(rows), sensitivity =>
                        sensitivity * report.ResidualStandardDeviation
                    )
                    .CopyTo(errors, first)
            );
        double multiple = Quantile(report.DegreesOfFreedom, confidence);
        (Values, StandardErrors, _confidence) = (
            ImmutableCollectionsMarshal.AsImmutableArray(values),
            ImmutableCollectionsMarshal.AsImmutableArray(errors),
            confidence
        );
        Lower = [.. values.Zip(errors, (value, error) => value - (multiple * error))];
        Upper = [.. values.Zip(errors, (value, error) => value + (multiple * error))];
    }

    /// <summary>The same numbers that <see cref="Approximant.Evaluate(Operator, Nodes)"/> gives.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The standard deviation of each value over repeated measurements of the data. A new measurement scatters by the residual standard deviation besides.</summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>The lower edge of the pointwise confidence band for the true function, by Student's t.</summary>
    public ImmutableArray<double> Lower { get; }

    /// <summary>The upper edge of that band.</summary>
    public ImmutableArray<double> Upper { get; }

    /// <summary>The number of points and the confidence.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Values.Length} predictions with a {100 * _confidence:0.###}% confidence band");

    /// <summary>The two-sided quantile of Student's t. MathNet's search can fail for very many degrees of freedom, where Fisher's expansion is good to eight digits.</summary>
    private static double Quantile(long freedom, double confidence)
    {
        double z = Normal.InvCDF(0, 1, (1 + confidence) / 2),
            z2 = z * z;
        return freedom > 1000
            ? z * (1 + ((((z2 + 1) / 4) + (((((5 * z2) + 16) * z2) + 3) / 96 / freedom)) / freedom))
            : StudentT.InvCDF(0, 1, freedom, (1 + confidence) / 2);
    }
}
