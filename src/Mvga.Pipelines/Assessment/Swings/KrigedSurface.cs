using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>A Gaussian process of any covariance, given its values at some nodes.</summary>
/// <param name="Factor">The inverse Cholesky factor of the covariance of the values, for a scale of 1.</param>
/// <param name="Innovations">The values, made uncorrelated by that factor.</param>
/// <param name="Scale">The multiple of the covariance that has the greatest likelihood.</param>
/// <param name="Deviance">Twice the negative log-likelihood, less a constant.</param>
internal sealed record KrigedSurface(Block Factor, double[] Innovations, double Scale, double Deviance)
{
    /// <summary>The covariance of a function at some nodes, in scratch memory.</summary>
    /// <param name="nodes">One to a row.</param>
    /// <param name="ofSquare">Its covariance at two points, from their squared distance.</param>
    public static Block CovarianceOf(Block nodes, Func<double, double> ofSquare)
    {
        Block covariance = Scratch.Take(nodes.Rows, nodes.Rows);
        for (int node = 0; node < nodes.Rows; node++)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block later = nodes.RowRange(node, nodes.Rows - node);
            Block offsets = NodeCloud.OffsetsFrom(nodes.RowRange(node, 1), later);
            CovariancesAt(offsets, ofSquare).Column(0).CopyTo(covariance.Column(node)[node..]);
        }

        return covariance.Symmetrize();
    }

    /// <summary>The same between one point and the nodes at some offsets from it, as a column.</summary>
    public static Block CovariancesAt(Block offsets, Func<double, double> ofSquare)
    {
        Block covariances = offsets.RowSquares();
        foreach (ref double entry in covariances.Column(0))
        {
            entry = ofSquare(entry);
        }

        return covariances;
    }

    /// <summary>The surface for the one of some nuggets that explains the values best.</summary>
    public static KrigedSurface Likeliest(Block noiseless, double[] nuggets, double[] values) =>
        nuggets.Select(nugget => Of(noiseless, nugget, values)).MinBy(surface => surface.Deviance)!;

    /// <param name="noiseless">The covariance of the function at the nodes.</param>
    /// <param name="nugget">The variance of the noise, on the same scale.</param>
    /// <param name="values">One for each node.</param>
    public static KrigedSurface Of(Block noiseless, double nugget, double[] values)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block covariance = noiseless.Copy();
        for (int node = 0; node < values.Length; node++)
        {
            covariance[node, node] += nugget;
        }

        Block factor = InverseCholesky.Of(covariance, Workers.Serial);
        Block innovations = InverseCholesky.Whiten(factor, Block.ColumnOf(values));
        int freedom = Math.Max(values.Length - 1, 1);
        double scale = Math.Pow(innovations.Norm(), 2) / freedom;
        double logDeterminant = -2 * Enumerable.Range(0, values.Length).Sum(node => Math.Log(factor[node, node]));
        double deviance = (freedom * Math.Log(scale)) + logDeterminant;
        return new KrigedSurface(factor.Keep(), [.. innovations.Column(0)], scale, deviance);
    }

    /// <summary>The surface is the sum of these times the covariances with the nodes. In scratch memory.</summary>
    public Block Weights() => InverseCholesky.Expand(Factor, Block.ColumnOf(Innovations));

    /// <summary>The value that the data suggests at a point, and its standard error.</summary>
    /// <param name="covariances">Of the function at the point with that at each node.</param>
    /// <param name="variance">Of the function at the point.</param>
    public (double Mean, double StandardError) At(Block covariances, double variance)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block whitened = InverseCholesky.Whiten(Factor, covariances);
        double mean = Folding.Dots(whitened, Innovations)[0, 0];
        double unexplained = variance - Math.Pow(whitened.Norm(), 2);
        return (mean, Math.Sqrt(Scale * Math.Max(unexplained, 0)));
    }
}
