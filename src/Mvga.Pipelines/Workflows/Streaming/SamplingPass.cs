using Mvga.Bases;
using Mvga.Bases.Tiles;

namespace Mvga.Workflows.Streaming;

/// <summary>The first pass: draws the sample on which the basis is built, and finds the range of the nodes and the size of the data.</summary>
/// <param name="Degree">The total degree, if no space is given; the chunks give its dimension.</param>
/// <param name="Space">The space, or null.</param>
internal sealed record SamplingPass(int Degree, PolynomialSpace? Space) : Pass
{
    public override IEnumerable<double> Fingerprint =>
        Space is { IsTotalDegree: false } space
            ? space.Terms().SelectMany(term => term.ToArray()).Select(exponent => -1.0 - exponent)
            : [Degree];

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        int capacity = Math.Max(24 * SpaceIn(batch.Problem.Dimension).Size, 4096);
        RowSample sample = totals.Sample;
        foreach (RowBlock rows in batch.Problem.InnerProduct.Blocks)
        {
            // Plain derivatives go by their node alone, so that conditions on the same nodes are sampled at the same ones.
            ulong[] hashes = Batch.NodeHashes(rows.Nodes);
            sample = sample.Add(
                rows,
                row =>
                    Mixing.Unit(
                        rows.Terms.Length <= 1
                            ? hashes[row]
                            : Mixing.Mix(hashes[row], rows.Terms[0].At(row) / LooseRow.LengthOf(rows, row))
                    ),
                capacity
            );
        }

        return (totals with { Sample = sample }).Merge(
            new Totals(totals.PlanId)
            {
                Box = Box.Around(batch.Problem.InnerProduct),
                LargestData = RightHandSide.LargestOf(batch.Problem),
                Exact = [.. batch.Problem.Conditions.Where(condition => condition.IsExact).SelectMany(ExactRow.Of)],
            }
        );
    }

    public override (Pass? Next, Approximant? Fit) Conclude(Totals totals, FitOptions options)
    {
        RowBlock[] blocks = [.. totals.Sample.ToBlocks(standsForAll: true)];
        Require.That(blocks.Length > 0, $"Every operator in the stream is zero, so there is nothing to fit.");
        return (GramPass.On(SpaceIn(totals.Box!.Dimension), blocks, totals, options, previous: null), null);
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
