using System.Collections.Immutable;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Numerics;
using Mvga.Workflows;

namespace Mvga;

/// <summary>Few nodes, with weights, on which a least-squares fit is nearly as good as on a dense set: for functions that are costly to evaluate.</summary>
/// <remarks>Immutable. The nodes are drawn with the density of the reciprocal Christoffel function, after Cohen and Migliorati.</remarks>
public sealed class WeightedNodes
{
    private WeightedNodes(Nodes nodes, double[] weights) => (Nodes, Weights) = (nodes, [.. weights]);

    /// <summary>Where to evaluate the function. No point repeats.</summary>
    public Nodes Nodes { get; }

    /// <summary>One for each node, for <see cref="Condition.WithWeights"/>. They undo the uneven density.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>Chooses nodes in a domain for fitting in a space.</summary>
    /// <param name="domain">Any domain.</param>
    /// <param name="space">The polynomials that will be fitted, g in number.</param>
    /// <param name="count">The number of nodes, at least g. The default is g ln g, and at least 2g.</param>
    /// <param name="seed">Another seed gives other nodes.</param>
    public static WeightedNodes Christoffel(Domain domain, PolynomialSpace space, int? count = null, int seed = 0)
    {
        Require.That(
            space.Dimension == domain.Dimension,
            $"The space has dimension {space.Dimension}, but the domain has dimension {domain.Dimension}."
        );
        count ??= (int)Math.Ceiling(space.Size * Math.Max(2, Math.Log(space.Size)));
        Require.That(
            count >= space.Size && count <= 1_000_000,
            $"The count is {count}; it must be from the size of the space, {space.Size}, to the limit of 1,000,000."
        );
        Require.Memory(
            TileStore.SizeOf(4L * count.Value, space.Size, extended: false),
            "Christoffel sampling",
            "Lower the degree or the count."
        );
        Nodes dense = new GradedNodes(domain, space.Degree, seed).Throughout((4 * count.Value) + 200);
        InnerProduct rows = Problem.Of(Condition.Values(dense, new double[dense.Count])).InnerProduct;
        JudgedBasis basis = Fitting.BasisFor(space, rows, FitOptions.Default);
        double[] leverage = new double[dense.Count];
        basis.Values.ForRows(FitOptions.Default.Workers, (_, first, rows) =>
            rows.TimesUpper(basis.Basis.Factor, Workers.Serial).RowSquares().Column(0).CopyTo(leverage.AsSpan(first))
        );
        double[] chances = Thinning.Chances(leverage, count.Value);
        int[] taken = Thinning.Systematic(Enumerable.Range(0, dense.Count), chances, seed);
        return new WeightedNodes(dense.Subset(taken), Array.ConvertAll(taken, node => 1 / Math.Sqrt(chances[node])));
    }

    /// <summary>The weighted condition that the polynomial equals a function, which is called once for each node.</summary>
    public Condition Sample(Func<double[], double> function) =>
        Condition.Sample(Operator.Value, Nodes, function).WithWeights(Weights);

    /// <summary>The count and the dimension.</summary>
    public override string ToString() => $"{Nodes}, with weights";
}
