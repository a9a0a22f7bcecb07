using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection;

/// <summary>
/// How well each node is predicted by a fit of all the others, at every degree, without fitting again.
/// </summary>
/// <remarks>
/// Let r be the residuals of a node's rows in the fit of all rows, and H their block of the hat matrix A Aᵀ. Then the
/// errors when the node is left out are (I − H)⁻¹ r, and under the noise model their covariance is σ² (I − H)⁻¹.
/// </remarks>
internal static class LeaveOneOut
{
    /// <summary>
    /// If less than this is left of 1 − h, the row decides a part of the fit alone and rounding hides the rest.
    /// </summary>
    private const double Saturated = 1e-11;

    private const int NodesAtOnce = 4 * Tuning.Strip;

    /// <summary>The sums over all nodes, for each degree.</summary>
    public static PredictionSums[] Of(NestedFits fits, DistinctRows rows, Workers workers)
    {
        List<MergedRow>[][] batches = [.. rows.Nodes.Chunk(NodesAtOnce)];
        var ofBatches = new PredictionSums[batches.Length][];
        double work = rows.Count * (fits.Basis.Family.Work + (0.5 * Math.Pow(fits.Basis.Family.Size, 2)));
        workers.For(batches.Length, work, batch => ofBatches[batch] = OfNodes(fits, rows, batches[batch]));

        var totals = new PredictionSums[fits.Count];
        foreach (PredictionSums[] ofBatch in ofBatches)
        {
            for (int degree = 0; degree < totals.Length; degree++)
            {
                totals[degree] += ofBatch[degree];
            }
        }

        return totals;
    }

    private static PredictionSums[] OfNodes(NestedFits fits, DistinctRows all, List<MergedRow>[] nodes)
    {
        MergedRow[] rows = [.. nodes.SelectMany(node => node)];
        Block orthonormal = all.MembersOn(rows, fits.Basis.Family).TimesUpper(fits.Basis.Factor, Workers.Serial);
        Block fitted = orthonormal.Times(fits.Coefficients, Workers.Serial);

        // I − H for each node, one below another. It loses the part of each degree in turn.
        Block complements = Scratch.Take(rows.Length, nodes.Max(node => node.Count)).Clear();
        int[] firstRows = new int[nodes.Length + 1];
        for (int node = 0; node < nodes.Length; node++)
        {
            firstRows[node + 1] = firstRows[node] + nodes[node].Count;
            for (int i = 0; i < nodes[node].Count; i++)
            {
                complements[firstRows[node] + i, i] = 1;
            }
        }

        var sums = new PredictionSums[fits.Count];
        double[] residuals = new double[rows.Length];
        for (int degree = 0; degree < fits.Count; degree++)
        {
            using Scratch.Scope scope = Scratch.Open();
            int known = degree == 0 ? 0 : fits.Sizes[degree - 1];
            AddProducts(complements, orthonormal.ColumnRange(known, fits.Sizes[degree] - known), firstRows, sign: -1);

            // No row has any leverage in the directions that exact constraints fix.
            Block constrained = complements.Copy();
            Block alongFixed = orthonormal.ColumnRange(0, fits.Sizes[degree]).Times(fits.Fixed[degree], Workers.Serial);
            AddProducts(constrained, alongFixed, firstRows, sign: 1);

            for (int row = 0; row < rows.Length; row++)
            {
                residuals[row] = (rows[row].Weight * rows[row].Mean / fits.Scale) - fitted[row, degree];
            }

            for (int node = 0; node < nodes.Length; node++)
            {
                int count = nodes[node].Count;
                Block complement = constrained.Slice(firstRows[node], count, 0, count);
                Span<double> own = residuals.AsSpan(firstRows[node], count);

                // At the centre of a design, the charge for a vague prediction is limited.
                MergedRow first = nodes[node][0];
                bool isCentre =
                    ResponseSurface.Is(fits.Basis.Space.Dimension, degree)
                    && ResponseSurface.IsCentre(all.NodeOf(first), fits.Basis.Support.Box);
                double vaguest = isCentre ? ResponseSurface.LeastSlack : Saturated;
                sums[degree] += OfNode(complement, own, nodes[node], fits.Scale, vaguest);
            }
        }

        return sums;
    }

    /// <summary>
    /// Adds the products of the rows of each node with one another to the lower triangle of its block.
    /// </summary>
    private static void AddProducts(Block blocks, Block rows, int[] firstRows, double sign)
    {
        Block columns = rows.Transposed();
        for (int node = 0; node + 1 < firstRows.Length && !rows.IsEmpty; node++)
        {
            for (int row = firstRows[node]; row < firstRows[node + 1]; row++)
            {
                for (int other = firstRows[node]; other <= row; other++)
                {
                    blocks[row, other - firstRows[node]] += sign * Dot(columns.Column(row), columns.Column(other));
                }
            }
        }
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Solves (I − H) e = r for one node by an L D Lᵀ factorization. It overwrites both arguments.</summary>
    private static PredictionSums OfNode(
        Block complement,
        Span<double> residuals,
        List<MergedRow> rows,
        double scale,
        double vaguest
    )
    {
        var sums = new PredictionSums { Nodes = 1 };
        for (int k = 0; k < residuals.Length; k++)
        {
            double pivot = complement[k, k];
            if (!(pivot > Saturated))
            {
                // The row counts as one whose prediction is as vague as can be told.
                sums += new PredictionSums { LogVariance = -Math.Log(vaguest), SaturatedRows = 1 };
                continue;
            }

            // A small pivot would magnify the rounding in the residual, so that is taken off first.
            double significant = Math.Max(Math.Abs(residuals[k]) - PredictionSums.Rounding, 0);
            sums += new PredictionSums
            {
                StandardizedSquares = significant * significant / pivot,
                LogVariance = -Math.Log(Math.Max(pivot, vaguest)),
                StandardizedRows = 1,
            };
            Eliminate(complement, residuals, k);
        }

        if (sums.SaturatedRows > 0)
        {
            return sums with { SaturatedNodes = 1 };
        }

        for (int k = residuals.Length - 1; k >= 0; k--)
        {
            for (int i = k + 1; i < residuals.Length; i++)
            {
                residuals[k] -= complement[i, k] * residuals[i];
            }

            residuals[k] /= complement[k, k];
            double scatter = rows[k].Scatter / scale;
            double squares = (residuals[k] * residuals[k]) + (scatter * scatter);
            sums += new PredictionSums { Squares = squares, PredictedRows = rows[k].Copies };
        }

        return sums;
    }

    /// <summary>One step of Gaussian elimination on a lower triangle and its right-hand side.</summary>
    private static void Eliminate(Block lower, Span<double> right, int pivot)
    {
        for (int i = pivot + 1; i < right.Length; i++)
        {
            double multiplier = lower[i, pivot] / lower[pivot, pivot];
            right[i] -= multiplier * right[pivot];
            for (int j = pivot + 1; j <= i; j++)
            {
                lower[i, j] -= multiplier * lower[j, pivot];
            }
        }
    }
}
