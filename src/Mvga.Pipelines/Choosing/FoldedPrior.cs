using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>The errors of a penalized fit at nodes that neither its coefficients nor its prior have seen.</summary>
internal static class FoldedPrior
{
    /// <summary>
    /// With fewer parameters than this for each row, the prior learns next to nothing from any one node.
    /// </summary>
    private const double NegligibleShare = 0.06;

    private const int Folds = 5;
    private const int Steps = 12;

    /// <summary>The errors, and the deviations expected of them, in standard units.</summary>
    public static LeftOutRows LeftOut(PriorSearch search, TrainingSet training, FitOptions options)
    {
        int[][] nodes = training.RowsOfNodes;
        double share = search.Evidence.EffectiveParameters() / training.MeasuredRows;
        if (share < NegligibleShare || training.MeasuredRows > PriorSearch.FirstRows)
        {
            // By Akaike's argument, having seen a node hides this much of its error.
            LeftOutRows seen = Under(search.Evidence, search.Rows, nodes, options.Workers);
            Block.ColumnOf(seen.Errors).Scale(Math.Exp(share));
            return seen;
        }

        // The prior is fitted again without each fold. Under it, each node of the fold is predicted from all others.
        int rows = search.Rows.Design.Rows;
        var unseen = new LeftOutRows(new double[rows], new double[rows]);
        int[] foldOf = NodeSample.Folds(nodes.Length, Folds);
        for (int fold = 0; fold < Math.Min(Folds, nodes.Length); fold++)
        {
            int[][] own = [.. nodes.Where((_, node) => foldOf[node] == fold)];
            int[] ownRows = [.. own.SelectMany(node => node)];
            PenalizedDesign rest = search.Rows.OfRows(
                [.. Enumerable.Range(0, rows).Except(ownRows)],
                search.Evidence.Prior
            );
            Evidence evidence = rest.MostLikely(search.Evidence.Prior, Steps, options);
            LeftOutRows leftOut = Under(evidence, search.Rows, own, options.Workers);
            foreach (int row in ownRows)
            {
                unseen.Errors[row] = leftOut.Errors[row];
                unseen.Deviations[row] = leftOut.Deviations[row];
            }
        }

        return unseen;
    }

    private static LeftOutRows Under(Evidence evidence, PenalizedDesign rows, int[][] nodes, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        LeftOutRows leftOut = rows.PosteriorUnder(evidence.Prior, workers).LeftOut(nodes, workers);
        Block.ColumnOf(leftOut.Deviations).Scale(evidence.Amplitude);
        return leftOut;
    }
}
