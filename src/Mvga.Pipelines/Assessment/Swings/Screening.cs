using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>
/// Tells from a few probes that a fit is calm, which spares most fits the search of <see cref="Oscillation"/>.
/// </summary>
/// <param name="probes">Those of the basis.</param>
/// <param name="solution">A solution on that basis.</param>
/// <param name="problem">Its rows.</param>
/// <param name="workers">The threads to use.</param>
internal sealed class Screening(Probes probes, Solution solution, Problem problem, Workers workers)
{
    /// <summary>
    /// A fit is calm only if no probe is farther beyond the range of the data than this part of its spread.
    /// </summary>
    private const double SlightOvershoot = 0.05;

    /// <summary>More is allowed if a few nodes without values give the range, since they miss its ends.</summary>
    private const double OvershootOfSample = 0.15;

    /// <summary>Nor may any datum be missed by more than this part.</summary>
    private const double GrossResidual = 0.3;

    /// <summary>
    /// Nor may the noise or the last terms of the series typically move a probe by more than this part.
    /// </summary>
    private const double SlightDoubt = 0.04;

    /// <summary>
    /// That last test is needless if the probes are held about as firmly as the nodes, and those firmly.
    /// </summary>
    private const double MildAmplification = 1.25;
    private const double FirmDeviation = 0.7;
    private const int DenseNodesPerMember = 3;

    /// <summary>Past this, the worst place may be one at which rounding errors show.</summary>
    private const double GreatAmplification = 1e3;

    /// <summary>Fewer residuals than this can pass for noise although they follow a trend.</summary>
    private const int EnoughForNoise = 50;

    private readonly DataRange _range = DataRange.Of(problem, solution.Model.Support.Box);

    /// <summary>The worst swing of the solution, or null if it has none.</summary>
    public Swing? FindSwing(Scrutiny scrutiny)
    {
        Model model = solution.Model;
        if (model.Space.Degree == 0)
        {
            // A constant cannot swing, but one heavy row can hold it at one end of the data.
            IEnumerable<ResidualSums> residuals = solution.Conditions.Select(condition => condition.Sums);
            var lost = LostDatum.In(model, problem, residuals, _range, scrutiny, workers);
            return lost?.ToSwing(model, _range) ?? OfShortcut(scrutiny);
        }

        return IsCalm()
            ? OfShortcut(scrutiny) ?? OfSlopes()
            : Oscillation.Find(solution, Survey.Of(problem, probes.Cloud, solution), problem, scrutiny, workers);
    }

    /// <summary>Only if the nodes leave a gap or a hole is a calm fit worth a <see cref="GapSearch"/>.</summary>
    private Swing? OfShortcut(Scrutiny scrutiny)
    {
        double typicalResidual = Survey.TypicalResidualOf(problem, solution);
        if (!scrutiny.MindsShortcuts || !MissedPeak.IsPossible(typicalResidual, _range) || !probes.HasEmptySpace)
        {
            return null;
        }

        Model model = solution.Model;
        NodeCloud cloud = probes.Cloud;
        var comparison = Comparison.Of(model, Survey.Of(problem, cloud, solution), workers);

        // If the residuals are noise, the fit has followed every slope that could lead kriging to a peak.
        bool areNoise = cloud.Count >= EnoughForNoise && !comparison.MissesTrend;
        return areNoise ? null : GapSearch.Of(model, comparison, typicalResidual);
    }

    private Swing? OfSlopes()
    {
        SlopeData[] slopes = SlopeData.Of(problem);
        return SlopeSwing.IsPossible(solution, slopes)
            ? SlopeSwing.Of(solution.Model, slopes, probes.Cloud, workers)
            : null;
    }

    private bool IsCalm()
    {
        using Scratch.Scope scope = Scratch.Open();
        ReadOnlySpan<double> values = probes.ValuesOf(solution.Model);
        bool hasAllValues = values.Length == probes.Count;

        // At a node without a value, the fit counts as data.
        DataRange range = _range.Including(values[probes.Count..]);
        DataRange probed = DataRange.Empty.Including(values[..probes.Count]);
        double allowed = hasAllValues ? SlightOvershoot : OvershootOfSample;
        bool staysInRange = Math.Max(range.Overshoot(probed.Low), range.Overshoot(probed.High)) <= allowed;
        bool meetsData = LargestResidual() <= GrossResidual * range.Spread;
        bool hasEquation = Array.Exists(probes.Layout.Groups, NodeAddress.HasEquation);
        bool isHeld = hasAllValues || Leeway.Score(solution, hasEquation, probes.Deviation, range) < 1;
        if (!staysInRange || !meetsData || !isHeld || !(probes.Amplification <= GreatAmplification))
        {
            return false;
        }

        // A probe on the flank of a gap sees only about the root of the amplification in its middle.
        double worstDeviation = probes.Deviation * Math.Max(probes.Amplification, 1);
        return DoubtfulCoefficient() * worstDeviation <= SlightDoubt * range.Spread
            || (probes.Amplification <= MildAmplification && IsFirmAtNodes(solution.Model.Family.Size));
    }

    /// <summary>Whether no node is so loosely held that it would be a poor standard for the points beside it.</summary>
    private bool IsFirmAtNodes(int members)
    {
        if (probes.Layout.Groups is [{ IsPlainValues: true }])
        {
            // Copies of a node share its leverage, so each seems firm although they decide a term together.
            return probes.Deviation * Math.Sqrt(probes.MostCopies) <= FirmDeviation;
        }

        // The fit at a node without a value counts as data, however loosely it is held.
        long valueless = probes
            .Layout.Groups.Where(group => !NodeAddress.HasValues(group))
            .Sum(group => (long)group.Nodes.Count);
        return 2 * valueless > probes.Layout.NodeCount && valueless >= DenseNodesPerMember * members;
    }

    private double LargestResidual()
    {
        double largest = 0;
        for (int index = 0; index < problem.Conditions.Length; index++)
        {
            RowBlock rows = problem.Conditions[index].Rows;
            if (DataRange.AreValues(rows))
            {
                largest = Math.Max(largest, solution.Conditions[index].Sums.Largest / Math.Abs(rows.Terms[0].Constant));
            }
        }

        return solution.Model.Scale * largest;
    }

    /// <summary>
    /// The typical size of an orthonormal coefficient that is noise, or is among the last of the series.
    /// </summary>
    private double DoubtfulCoefficient()
    {
        if (!ErrorBound.IsTailTelling(solution.Model) || Reading.TypicalTailOf(solution.Model) is not { } tail)
        {
            return double.PositiveInfinity;
        }

        return Math.Max(solution.Noise, tail);
    }
}
