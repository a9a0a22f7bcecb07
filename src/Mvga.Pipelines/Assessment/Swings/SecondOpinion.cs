using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>What the data suggests between the nodes, owing nothing to the fit.</summary>
/// <remarks>
/// It is <see cref="Kriging"/> with geometric anisotropy. Most functions change faster in some directions than in
/// others, and a node that lies along a level line says more than a nearer one across it. So a first kriging gives the
/// gradients at the nodes, and a second one measures distance by their mean outer product.
/// </remarks>
internal sealed class SecondOpinion
{
    /// <summary>The share of the metric that stays isotropic, so that no direction is taken to be level.</summary>
    private const double Isotropic = 0.1;

    private readonly NodeCloud _cloud;
    private readonly Block _stretch;
    private readonly Kriging _isotropic;
    private readonly Kriging _kriging;
    private readonly double[] _values;
    private readonly Dictionary<Smoothness, SmoothKriging> _smooth = [];
    private bool? _showsNoTrend;

    /// <param name="cloud">The nodes.</param>
    /// <param name="values">One for each node, of about size 1.</param>
    public SecondOpinion(NodeCloud cloud, double[] values)
    {
        using Scratch.Scope scope = Scratch.Open();
        _cloud = cloud;
        _values = values;
        _isotropic = new Kriging(cloud.Coordinates, values);
        if (cloud.Dimension == 1)
        {
            _stretch = Dense.Identity(1).Keep();
            _kriging = _isotropic;
            return;
        }

        _stretch = StretchFor(_isotropic.GradientsAtNodes()).Keep();
        _kriging = new Kriging(cloud.Coordinates.Times(_stretch, Workers.Serial).Keep(), values);
    }

    /// <summary>Whether noise alone explains the values clearly better.</summary>
    public bool ShowsNoTrend => _showsNoTrend ??= _isotropic.ShowsNoTrend();

    /// <summary>By how much the Gaussian covariance lowers the deviance of Matérn's.</summary>
    public double EvidenceOfAnalytic => Smooth(Smoothness.Matern).Deviance - Smooth(Smoothness.Gaussian).Deviance;

    /// <summary>The value that the data suggests at a point, and its standard error.</summary>
    public (double Mean, double StandardError) At(double[] point)
    {
        using Scratch.Scope scope = Scratch.Open();
        return _kriging.At(_cloud.OffsetsFrom(point).Times(_stretch, Workers.Serial));
    }

    /// <summary>The value that it suggests if the function is smooth. See <see cref="SmoothKriging"/>.</summary>
    public double SmoothAt(double[] point, Smoothness smoothness)
    {
        using Scratch.Scope scope = Scratch.Open();
        return Smooth(smoothness).At(_cloud.OffsetsFrom(point).Times(_stretch, Workers.Serial));
    }

    private SmoothKriging Smooth(Smoothness smoothness)
    {
        if (!_smooth.TryGetValue(smoothness, out SmoothKriging? kriging))
        {
            using Scratch.Scope scope = Scratch.Open();
            kriging = new SmoothKriging(_cloud.Coordinates.Times(_stretch, Workers.Serial), _values, smoothness);
            _smooth[smoothness] = kriging;
        }

        return kriging;
    }

    /// <summary>A root S of the metric S Sᵀ, whose trace is that of the identity.</summary>
    private static Block StretchFor(Block gradients)
    {
        int dimension = gradients.Columns;
        double squares = Math.Pow(gradients.Norm(), 2);
        if (!double.IsNormal(squares))
        {
            return Dense.Identity(dimension);
        }

        Block metric = gradients.Transposed().Times(gradients, Workers.Serial);
        metric.Scale((1 - Isotropic) * dimension / squares);
        for (int axis = 0; axis < dimension; axis++)
        {
            metric[axis, axis] += Isotropic;
        }

        // With T Tᵀ the inverse of the metric M, the product M T is such a root.
        return metric.Times(InverseCholesky.Of(metric, Workers.Serial), Workers.Serial);
    }
}
