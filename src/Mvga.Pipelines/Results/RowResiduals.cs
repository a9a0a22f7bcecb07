using System.Collections.Immutable;
using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Stages.Solve.Robust;

namespace Mvga;

/// <summary>How a fit meets each row of one of its conditions, with one entry for each node.</summary>
/// <remarks>Immutable. A statistic that has no meaning for a row or for the kind of fit is NaN.</remarks>
public sealed class RowResiduals
{
    /// <summary>A row whose leverage is this near 1 is interpolated, and its residual is rounding error.</summary>
    private const double Saturated = 1e-12;

    /// <summary>
    /// A residual can be divided by one less the leverage only if that is well above its own rounding.
    /// </summary>
    private const double Resolved = 1e-9;

    /// <param name="fit">The fit.</param>
    /// <param name="condition">The rows in the user's units.</param>
    /// <param name="unscaled">The same rows in the model's coordinates, in which the statistics hold.</param>
    internal RowResiduals(Approximant fit, Condition condition, Condition unscaled)
    {
        ReportFacts facts = fit.Report.Facts;
        int count = condition.Nodes.Count;

        // Five arrays, each with its immutable copy.
        const double Arrays = 10;
        Require.Memory(Arrays * count, "The table of residuals", "Take a subset of the condition at a time.");
        bool isFitted = !condition.IsExact && !condition.IsBound;
        double[] residuals = Of(fit.Unscaled, unscaled);
        double[] leverages = new double[count];
        double[] standardized = new double[count];
        double[] leftOut = new double[count];
        double[] lossWeights = new double[count];
        Array.Fill(leverages, double.NaN);
        Array.Fill(lossWeights, 1);

        // With a penalty or with few terms the fit is still linear in the data, once those are chosen.
        bool hasOwnWeights = !facts.HasChosenWeights || condition.Operator == Operator.Value;
        if (isFitted && hasOwnWeights && facts is { Loss: Loss.Squares, ActiveBounds: 0, HasGivenCoefficients: false })
        {
            WriteLeverages(leverages, fit, unscaled);
        }

        for (int row = 0; row < count; row++)
        {
            double weighted = unscaled.Rows.Weight(row) * residuals[row];
            double slack = 1 - leverages[row] > Saturated ? 1 - leverages[row] : double.NaN;
            standardized[row] = weighted / (facts.Noise * Math.Sqrt(slack));
            leftOut[row] = slack > Resolved ? residuals[row] / slack : double.NaN;
            if (isFitted && facts.LossScale is { } scale)
            {
                lossWeights[row] = Reweighting.WeightOf(facts.Loss, weighted / scale);
            }
        }

        if (facts.WhyNotLeastSquares is not null)
        {
            Array.Fill(leverages, double.NaN);
            Array.Fill(standardized, double.NaN);
        }

        // A residual r of ln y leaves y − y exp(−r).
        bool areOfLogarithms = fit.Scales.Value.IsLog && condition.Operator == Operator.Value;
        LeftOut = [.. areOfLogarithms ? leftOut.Zip(condition.Data, (r, y) => y - (y * Math.Exp(-r))) : leftOut];
        Values = [.. fit.Scales.IsLinear ? residuals : Of(fit, condition)];
        Leverages = [.. leverages];
        Standardized = [.. standardized];
        LossWeights = [.. lossWeights];
    }

    /// <summary>The data less the fit, in the units of the data and without the weights.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>
    /// The data less what a fit to all other rows, with the same terms and any same penalty, would give.
    /// </summary>
    /// <remarks>It is NaN for a row that no other can stand in for, and for another loss or an active bound.</remarks>
    public ImmutableArray<double> LeftOut { get; }

    /// <summary>
    /// The diagonal of the hat matrix: by how much the fit at a row follows a change in that row's data.
    /// </summary>
    /// <remarks>It is NaN for exact rows and bounds, and unless the fit is plain least squares.</remarks>
    public ImmutableArray<double> Leverages { get; }

    /// <summary>
    /// Each weighted residual over its own standard deviation, σ √(1 − leverage); NaN where that is unknown or 0.
    /// </summary>
    public ImmutableArray<double> Standardized { get; }

    /// <summary>
    /// The final weights of a Huber or bisquare fit, from 1 for an ordinary row down to 0 for an outlier.
    /// </summary>
    /// <remarks>They multiply the squares of the weighted residuals. With any other loss all are 1.</remarks>
    public ImmutableArray<double> LossWeights { get; }

    /// <summary>The number of rows.</summary>
    public override string ToString() => FormattableString.Invariant($"residuals of {Values.Length} rows");

    private static double[] Of(Approximant fit, Condition condition) =>
        Vectors.Add(condition.DataArray, -1, fit.Evaluate(condition.Operator, condition.Nodes));

    private static void WriteLeverages(double[] leverages, Approximant fit, Condition condition)
    {
        var rows = new MemberValues(RowLayout.Of([condition.Rows], fit.Model.Family.Size), fit.Model.Family);
        rows.ForRows(fit.Workers, (_, first, members) =>
        {
            double[] lengths = fit.Model.Covariance.StandardErrors(members);
            Array.ConvertAll(lengths, length => length * length).CopyTo(leverages, first);
        });
    }
}
