using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>The analytic continuation of some data into its wide gaps, beside a fit of that data.</summary>
/// <remarks>
/// It is <see cref="SmoothKriging"/> with a Gaussian covariance, which follows a wave that plain <see cref="Kriging"/>
/// flattens. At a kink or a step it errs, so each use asks for its own evidence that the data is analytic.
/// </remarks>
internal sealed class Continuation(Model model, Comparison comparison, Workers workers)
{
    /// <summary>The Gaussian covariance must lower Matérn's deviance by this much for a warning to be given.</summary>
    private const double EvidenceToAccuse = 2;

    /// <summary>And by this much for one to be withheld.</summary>
    private const double EvidenceToVouch = 5;

    /// <summary>A fit agrees with the continuation if they differ by less than this many spreads.</summary>
    private const double Close = 0.25;

    /// <summary>Only on a line does it vouch for a value this many spreads beyond the range of the data.</summary>
    private const double FarBeyond = 0.5;

    private double[]? _fitted;
    private bool? _agreesInAllGaps;

    /// <summary>Points in the wide gaps. Nodes that were placed to fill a shape have none.</summary>
    public double[][] Points => comparison.IsShapeMeant ? [] : comparison.Cloud.InWideGaps;

    /// <summary>The fit's values at those points.</summary>
    public double[] Fitted =>
        _fitted ??= Evaluation.Apply(model, Operator.Value, Nodes.Of(comparison.Cloud.Dimension, Points), workers);

    /// <summary>Whether it may decide between two degrees, or between two remedies.</summary>
    public bool MayDecide => HasEvidence(0);

    /// <summary>Whether a fit that is far from it deserves a warning.</summary>
    public bool MayAccuse => HasEvidence(EvidenceToAccuse);

    /// <summary>Its value at a point, in the units of <see cref="Comparison.Scaled"/>.</summary>
    public double At(double[] point) => comparison.QuickOpinion.SmoothAt(point, Smoothness.Gaussian);

    /// <summary>Whether it vouches for a value of the fit, on a crest or in a trough that both follow.</summary>
    public bool Confirms(Reading reading)
    {
        // In several variables its nodes are sparse, and it can follow a fit far out of the range by chance.
        if (comparison.Cloud.Dimension > 1 && comparison.Range.Overshoot(reading.Value) > FarBeyond)
        {
            return false;
        }

        _agreesInAllGaps ??= HasEvidence(EvidenceToVouch) && Points.Zip(Fitted, Agrees).All(agrees => agrees);
        return _agreesInAllGaps.Value && Agrees(reading.Point, reading.Value);
    }

    /// <summary>Whether it lies nearer to a value of the fit than to that of plain kriging.</summary>
    public bool LeadsTo(Reading reading)
    {
        if (!MayDecide)
        {
            return false;
        }

        double height = At(reading.Point);
        double flattened = comparison.Opinion.At(reading.Point).Mean;
        return Math.Abs(comparison.Scaled(reading.Value) - height) < Math.Abs(flattened - height);
    }

    private bool HasEvidence(double least) => Points.Length > 0 && comparison.QuickOpinion.EvidenceOfAnalytic > least;

    private bool Agrees(double[] point, double value) => Math.Abs(comparison.Scaled(value) - At(point)) < Close;
}
