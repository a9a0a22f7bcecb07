using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

/// <summary>A crest or trough in a gap on which a fit and the analytic continuation of its data agree.</summary>
/// <remarks>Plain <see cref="Kriging"/> flattens such a wave, and would take the fit to be far off.</remarks>
internal sealed class FollowedWave(Model model, Comparison comparison, Workers workers)
{
    /// <summary>The two agree if they differ by less than this many spreads.</summary>
    private const double Close = 0.25;

    /// <summary>It takes more evidence to withhold a warning than for <see cref="MissedWave"/> to give one.</summary>
    private const double Evidence = 5;

    private bool? _agreesInAllGaps;

    /// <summary>Whether the continuation vouches for a value of the fit.</summary>
    public bool Confirms(Reading reading) =>
        (_agreesInAllGaps ??= AgreesInAllGaps()) && Agrees(reading.Point, reading.Value);

    private bool AgreesInAllGaps()
    {
        double[][] points = comparison.Cloud.InWideGaps;
        if (comparison.IsShapeMeant || points is [] || !(comparison.QuickOpinion.EvidenceOfAnalytic > Evidence))
        {
            return false;
        }

        double[] fitted = Evaluation.Apply(
            model,
            Operator.Value,
            Nodes.Of(comparison.Cloud.Dimension, points),
            workers
        );
        return points.Zip(fitted, Agrees).All(agrees => agrees);
    }

    private bool Agrees(double[] point, double value) =>
        Math.Abs(comparison.Scaled(value) - comparison.QuickOpinion.SmoothAt(point, Smoothness.Gaussian)) < Close;
}
