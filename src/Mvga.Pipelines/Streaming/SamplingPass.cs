using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Streaming;

/// <summary>
/// The first pass: draws the sample on which the basis is built, and finds the range of the nodes.
/// </summary>
/// <param name="Degree">The total degree, if no space is given; the chunks give its dimension.</param>
/// <param name="Space">The space, or null.</param>
internal sealed record SamplingPass(int Degree, PolynomialSpace? Space) : Pass
{
    /// <summary>The degree, or else every exponent, as a negative number that no degree can be mistaken for.</summary>
    public override IEnumerable<double> Fingerprint =>
        Space is { IsTotalDegree: false } space
            ? space.Terms().SelectMany(term => term.ToArray()).Select(exponent => -1.0 - exponent)
            : [Degree];

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        Problem problem = batch.Problem;
        int capacity = Tuning.StreamSample(SpaceIn(problem.Dimension).Size);
        RowSample sample = totals.Sample;
        Condition[] fitted = [.. problem.Conditions.Where(condition => !condition.IsExact)];
        foreach (RowBlock rows in fitted.Select(condition => condition.Rows))
        {
            ulong[] hashes = Mixing.HashesOf(rows.Nodes);
            sample = sample.Add(rows, row => PriorityOf(rows, row, hashes[row]), capacity);
        }

        var ofBatch = new Totals(totals.PlanId)
        {
            Box = Box.Around(problem.InnerProduct),
            LargestData = RightHandSide.LargestOf(fitted),
            Exact = [.. problem.Conditions.Where(condition => condition.IsExact).SelectMany(ExactRow.Of)],
        };
        return totals.Merge(ofBatch) with { Sample = sample };
    }

    public override Outcome Conclude(Totals totals, FitOptions options)
    {
        var survey = Survey.Of(totals);
        RowBlock[] sample =
        [
            .. totals.Sample.ToBlocks(standsForAll: true),
            .. survey.Exact.Conditions.Select(exact => exact.Rows),
        ];
        Require.That(sample.Length > 0, $"Every operator in the stream is zero, so there is nothing to fit.");
        return new Outcome(GramPass.On(SpaceIn(survey.Box.Dimension), sample, survey, options), null);
    }

    /// <summary>A number in [0, 1) that looks random and depends on the row alone.</summary>
    /// <remarks>
    /// A plain derivative goes by its node, so that conditions on the same nodes are sampled at the same ones.
    /// </remarks>
    private static double PriorityOf(RowBlock rows, int row, ulong nodeHash)
    {
        if (rows.Terms.Length <= 1)
        {
            return Mixing.Unit(nodeHash);
        }

        double direction = rows.Terms[0].At(row) / SingleRow.LengthOf(rows, row);
        return Mixing.Unit(Mixing.Mix(nodeHash, direction));
    }

    private PolynomialSpace SpaceIn(int dimension)
    {
        PolynomialSpace space = Space ?? PolynomialSpace.TotalDegree(dimension, Degree);
        Require.That(
            space.Dimension == dimension,
            $"The space has dimension {space.Dimension}, but the nodes have dimension {dimension}."
        );
        return space;
    }
}
