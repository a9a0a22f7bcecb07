using System.Collections.Immutable;
using Mvga.Assessment;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;

namespace Mvga;

/// <summary>
/// Few nodes, with weights, on which a least-squares fit is nearly as good as on a dense set: for functions that are
/// costly to evaluate.
/// </summary>
/// <remarks>
/// Immutable. The nodes are drawn with the density of the reciprocal Christoffel function, after Cohen and Migliorati.
/// </remarks>
public sealed class WeightedNodes
{
    private const int MostNodes = 1_000_000;

    /// <summary>The nodes are drawn from this many candidates for each, and a few more.</summary>
    private const int CandidatesPerNode = 4;
    private const int ExtraCandidates = 200;

    private WeightedNodes(Nodes nodes, double[] weights)
    {
        Nodes = nodes;
        Weights = [.. weights];
    }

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
        int wanted = count ?? (int)Math.Ceiling(space.Size * Math.Max(2, Math.Log(space.Size)));
        Require.That(
            wanted >= space.Size && wanted <= MostNodes,
            $"The count is {wanted}; it must be from the size of the space, {space.Size}, "
                + $"to the limit of {MostNodes:N0}."
        );
        int candidateCount = (CandidatesPerNode * wanted) + ExtraCandidates;
        Require.Memory(
            TileStore.SizeOf(candidateCount, space.Size, extended: false),
            "Christoffel sampling",
            "Lower the degree or the count."
        );
        Nodes candidates = new GradedNodes(domain, space.Degree, seed).Throughout(candidateCount);
        double[] chances = Thinning.Chances(LeveragesOf(candidates, space), wanted);
        int[] taken = Thinning.Systematic(Enumerable.Range(0, candidates.Count), chances, seed);
        double[] weights = Array.ConvertAll(taken, node => 1 / Math.Sqrt(chances[node]));
        return new WeightedNodes(candidates.Subset(taken), weights);
    }

    /// <summary>
    /// The weighted condition that the polynomial equals a function, which is called once for each node.
    /// </summary>
    public Condition Sample(Func<double[], double> function) =>
        Condition.Sample(Operator.Value, Nodes, function).WithWeights(Weights);

    /// <summary>The count and the dimension.</summary>
    public override string ToString() => $"{Nodes}, with weights";

    /// <summary>
    /// The leverage of each node in a fit of values at all, which is the reciprocal Christoffel function.
    /// </summary>
    private static double[] LeveragesOf(Nodes nodes, PolynomialSpace space)
    {
        InnerProduct rows = Problem.Of(Condition.Values(nodes, new double[nodes.Count])).InnerProduct;
        JudgedBasis basis = Fitting.BasisFor(space, rows, FitOptions.Default);
        double[] leverages = new double[nodes.Count];
        void Measure(int condition, int first, Block members)
        {
            Block orthonormal = members.TimesUpper(basis.Basis.Factor, Workers.Serial);
            orthonormal.RowSquares().Column(0).CopyTo(leverages.AsSpan(first));
        }

        basis.Values.ForRows(FitOptions.Default.Workers, Measure);
        basis.Values.Release();
        return leverages;
    }
}
