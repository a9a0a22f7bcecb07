using Mvga.Bases;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>A PDE as weighted rows on a trial space.</summary>
/// <remarks>
/// A row is divided by the size of its operator on the local scale, which shrinks toward each singular point. Every
/// residual is then in the units of u, and those of the singular terms stay bounded.
/// </remarks>
internal sealed class Discretization
{
    /// <summary>
    /// An exact condition outweighs the rest by this, so it misses by their residual over its square.
    /// </summary>
    private const double ExactWeight = 1e4;

    /// <summary>The points inside at which the size of a function is judged.</summary>
    private const int InteriorProbes = 200;

    /// <summary>The same on the boundary.</summary>
    private const int BoundaryProbes = 200;

    private readonly PdeFeatures _features;

    /// <param name="space">The functions.</param>
    /// <param name="statement">The statement of the space's features, or one with another equation.</param>
    /// <param name="options">For threads and cancellation.</param>
    public Discretization(TrialSpace space, PdeStatement statement, FitOptions options)
    {
        _features = space.Features;
        Space = space;
        var placement = new NodePlacement(space, statement.Seed);
        BoundaryPoint[] boundary = placement.OnBoundary();
        Nodes forPolynomials = placement.ForPolynomials();
        Nodes interior = forPolynomials.Concat(placement.ForSingularTerms(boundary));
        var onBoundary = Nodes.Of(_features.Dimension, boundary.Select(point => point.Surface.Point));
        Family = space.On(forPolynomials, onBoundary, options);

        Condition[] sampled = statement.ConditionsAt(interior, boundary);
        Conditions =
        [
            .. sampled.Select(
                (condition, i) => Balanced(condition, 1 / Math.Sqrt(i == 0 ? interior.Count : boundary.Length))
            ),
            .. statement.Further.Select(condition => Further(condition, boundary.Length)),
        ];

        int stride = 1 + (boundary.Length / BoundaryProbes);
        int[] some = [.. Enumerable.Range(0, boundary.Length).Where(node => node % stride == 0)];
        Probes = placement.Spread(InteriorProbes).Concat(onBoundary.Subset(some));
    }

    public TrialSpace Space { get; }

    public Family Family { get; }

    /// <summary>The equation, then each boundary condition, then any others.</summary>
    public Condition[] Conditions { get; }

    /// <summary>A few points all over the domain and its boundary.</summary>
    public Nodes Probes { get; }

    /// <summary>Whether no row sees a constant, as in a pure Neumann problem.</summary>
    public bool Floats =>
        !Conditions.Any(condition =>
            condition.Rows.Terms is [{ Derivative.Order: 0 } value, ..]
            && Enumerable.Range(0, condition.Nodes.Count).Any(node => value.At(node) != 0)
        );

    private Condition Balanced(Condition condition, double factor)
    {
        double[] weights = new double[condition.Nodes.Count];
        for (int node = 0; node < weights.Length; node++)
        {
            double local = _features.LocalLength(condition.Nodes.Row(node));
            double[] lengths =
            [
                .. _features.Lengths.Zip(_features.Stretch, (length, stretch) => Math.Min(length, stretch * local)),
            ];
            double size = OperatorSize.Of(condition.Rows.Terms, node, lengths);
            weights[node] = size > 0 ? factor / size : factor;
        }

        return condition.WithWeights(weights);
    }

    /// <summary>A measurement keeps its weight beside one boundary value, as in a polynomial solution.</summary>
    private Condition Further(Condition condition, int boundaryCount) =>
        condition.IsExact
            ? Balanced(condition, ExactWeight)
            : condition.WithWeights(condition.Weights.Select(weight => weight / Math.Sqrt(boundaryCount)));
}
