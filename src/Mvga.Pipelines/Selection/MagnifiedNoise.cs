using Mvga.Assessment.Swings;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection;

/// <summary>Tells whether a fit differs from one of lower degree, between the nodes, by little but its noise.</summary>
/// <remarks>
/// Four isotherms determine no fourth power of the temperature. But if each reading is off its isotherm by a hair, the
/// rank is full, and the noise alone decides that term. It vanishes at every node, so none that is left out objects.
/// </remarks>
internal sealed class MagnifiedNoise
{
    /// <summary>Noise alone seldom makes a difference of more standard errors than this.</summary>
    private const double Significant = 3;

    /// <summary>The difference is magnified if it is this much larger between the nodes than at them.</summary>
    private const double Unseen = 2;

    /// <summary>It is no gain if it is this many of the lower fit's standard errors, which count its misfit.</summary>
    private const double BeyondLowerError = 3;

    /// <summary>A difference below this part of the spread of the data is worth no lower degree.</summary>
    private const double Slight = 0.002;

    private readonly NestedFits _fits;
    private readonly Block _atNodes;
    private readonly Block _between;
    private readonly double[] _noises;
    private readonly double[] _variances;

    /// <param name="fits">Those of all degrees.</param>
    /// <param name="sums">Their errors at left-out nodes.</param>
    /// <param name="atNodes">Their values at the nodes, with a column for each degree.</param>
    /// <param name="between">The same at points between the nodes.</param>
    /// <param name="variances">The variances of those, for noise of variance 1.</param>
    public MagnifiedNoise(NestedFits fits, PredictionSums[] sums, Block atNodes, Block between, Block variances)
    {
        _fits = fits;
        _atNodes = atNodes;
        _between = between;
        _noises = Array.ConvertAll(sums, sum => fits.Scale * sum.Noise);
        _variances =
        [
            .. Enumerable.Range(0, fits.Count).Select(degree => variances.Column(degree).ToArray().Average()),
        ];
    }

    public bool IsAllThatParts(int lower, int higher, DataRange range)
    {
        double difference = RootMeanSquareDifference(_between, lower, higher);

        // The terms that the higher degree adds are uncorrelated with the lower fit.
        double standardError = _noises[higher] * Math.Sqrt(_variances[higher] - _variances[lower]);
        double lowerError = _noises[lower] * Math.Sqrt(_variances[lower]);
        return _fits.MeetsConstraints[lower]
            && difference > Slight * range.Spread
            && difference < Significant * standardError
            && difference > BeyondLowerError * lowerError
            && difference > Unseen * RootMeanSquareDifference(_atNodes, lower, higher);
    }

    private static double RootMeanSquareDifference(Block values, int lower, int higher)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block differences = values.ColumnRange(higher, 1).Copy();
        RowScaling.Apply(differences, values.ColumnRange(lower, 1), 1, [], Into.Subtract);
        return differences.SafeNorm() / Math.Sqrt(values.Rows);
    }
}
