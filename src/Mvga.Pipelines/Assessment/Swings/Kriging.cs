using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>Ordinary kriging, with the same variogram in every direction.</summary>
/// <remarks>
/// It is the power variogram γ(h) = slope × (hᵖ + nugget), which has no length to choose. The slope and the nugget are
/// those of greatest likelihood.
/// </remarks>
internal sealed class Kriging
{
    /// <summary>The power p. At 1 straight lines join the data; toward 2 a trend runs on into a gap.</summary>
    private const double Power = 1.85;

    /// <summary>A covariance of sill − hᵖ frees the mean, if the sill is this many times the largest hᵖ.</summary>
    private const double SillMargin = 100;

    /// <summary>For data with no noise, with some, and with much. The nodes have variance 1.</summary>
    private static readonly double[] Nuggets = [1e-4, 1e-2, 0.3];

    /// <summary>The nugget of data that is nothing but noise.</summary>
    private const double OnlyNoise = 100;

    /// <summary>It must lower the deviance by this much, since any function looks like noise on few nodes.</summary>
    private const double EvidenceForNoise = 10;

    private readonly Block _nodes;
    private readonly double[] _values;
    private readonly double _sill;
    private readonly KrigedSurface _best;

    /// <param name="nodes">One to a row, centred, with a variance of about 1.</param>
    /// <param name="values">One for each node, of about size 1.</param>
    /// <param name="mayBeNoisy">If not, the surface passes through the values.</param>
    public Kriging(Block nodes, double[] values, bool mayBeNoisy = true)
    {
        using Scratch.Scope scope = Scratch.Open();
        _nodes = nodes;
        _values = values;
        double radius = Math.Sqrt(nodes.RowSquares().Largest());
        _sill = SillMargin * (1 + Math.Pow(2 * radius, Power));
        Block covariance = CovarianceOfNodes();
        _best = KrigedSurface.Likeliest(covariance, mayBeNoisy ? Nuggets : Nuggets[..1], values);
    }

    /// <summary>Whether noise alone explains the values clearly better.</summary>
    public bool ShowsNoTrend()
    {
        using Scratch.Scope scope = Scratch.Open();
        return KrigedSurface.Of(CovarianceOfNodes(), OnlyNoise, _values).Deviance + EvidenceForNoise < _best.Deviance;
    }

    /// <summary>The value that the data suggests at a point, and its standard error.</summary>
    /// <param name="offsets">The offset of every node from the point.</param>
    public (double Mean, double StandardError) At(Block offsets)
    {
        using Scratch.Scope scope = Scratch.Open();
        return _best.At(KrigedSurface.CovariancesAt(offsets, Covariance), _sill);
    }

    /// <summary>The gradient of the kriged surface at each node, one to a row, in scratch memory.</summary>
    public Block GradientsAtNodes()
    {
        // The surface is the sum of weight × (sill − hᵖ) over the nodes, and hᵖ has the gradient −p hᵖ⁻² × offset.
        Block weights = _best.Weights();
        Block gradients = Scratch.Take(_nodes.Rows, _nodes.Columns);
        for (int node = 0; node < _nodes.Rows; node++)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block offsets = OffsetsFrom(node);
            ReadOnlySpan<double> squares = offsets.RowSquares().Column(0);
            Span<double> factors = Scratch.Take(_nodes.Rows, 1).Column(0);
            for (int other = 0; other < factors.Length; other++)
            {
                double steepness = squares[other] > 0 ? Power * Math.Pow(squares[other], (Power / 2) - 1) : 0;
                factors[other] = weights[other, 0] * steepness;
            }

            Transposition.Apply(gradients.RowRange(node, 1), Folding.Dots(offsets, factors));
        }

        return gradients;
    }

    private Block CovarianceOfNodes() => KrigedSurface.CovarianceOf(_nodes, Covariance);

    private double Covariance(double square) => _sill - Math.Pow(square, Power / 2);

    private Block OffsetsFrom(int node) => NodeCloud.OffsetsFrom(_nodes.RowRange(node, 1), _nodes);
}
