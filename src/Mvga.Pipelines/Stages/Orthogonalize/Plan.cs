using Mvga.Bases.Tiles;

namespace Mvga.Stages.Orthogonalize;

/// <summary>One way to orthogonalize: the algorithm, its precision, and the shortcuts that it takes.</summary>
/// <remarks>The result of a plan is judged, and if it falls short the next plan is tried.</remarks>
internal readonly record struct Plan
{
    /// <summary>A sample has this many nodes for each member, and never fewer than the least.</summary>
    private const long NodesPerMember = 24;
    private const long LeastSample = 2000;

    /// <summary>It also has at least one node in this many, since the Gram matrix of all costs far more anyway.</summary>
    private const long ThinnestSampling = 32;

    /// <summary>A sample pays only if there are this many times more nodes.</summary>
    private const long SamplingGain = 4;

    /// <summary>In one variable, extended precision costs little up to this many entries of the stack.</summary>
    private const double CheapEntries = 1e6;

    /// <summary>Up to this degree, two levels are most of the basis, and the three-term recurrence saves nothing.</summary>
    private const int LowDegree = 6;

    /// <summary>Run the paper's Algorithm 1 as it stands.</summary>
    public bool IsReference { get; init; }

    /// <summary>Take products of one-variable polynomials as the members, in place of Arnoldi's.</summary>
    public bool UsesProducts { get; init; }

    /// <summary>Combine those products by Gram–Schmidt, which finds their rank and bears any conditioning.</summary>
    public bool MixesProducts { get; init; }

    /// <summary>Build the members on a sample of the nodes, and make them orthonormal on all by one Gram matrix.</summary>
    public bool UsesSample { get; init; }

    /// <summary>Project against two levels only, which is exact in theory when all rows are values.</summary>
    public bool UsesThreeTerms { get; init; }

    /// <summary>Take one candidate for each monomial, in place of every product.</summary>
    public bool UsesOneCandidate { get; init; }

    /// <summary>Carry the recurrence to 32 digits.</summary>
    public bool IsExtended { get; init; }

    /// <summary>Whether it takes a shortcut. A deficiency that is found then may be the shortcut's own doing.</summary>
    public bool NeedsFullRank => UsesSample || UsesOneCandidate || UsesThreeTerms;

    /// <summary>The plans worth trying, from the cheapest to the most accurate.</summary>
    public static IEnumerable<Plan> For(Recurrence recurrence, RowLayout layout, FitOptions options)
    {
        if (options.Orthogonalizer == Orthogonalizer.Reference)
        {
            yield return new Plan { IsReference = true };
            yield break;
        }

        PolynomialSpace space = recurrence.Space;
        bool isAutomatic = options.Precision == Precision.Automatic;
        double entries = (double)Math.Max(layout.StackRows, options.RowsInAll) * space.Size;
        bool isExtended =
            options.Precision == Precision.Extended || (isAutomatic && space.Dimension == 1 && entries <= CheapEntries);
        if (!recurrence.IsArnoldi)
        {
            yield return new Plan { UsesProducts = true, IsExtended = isExtended };
            yield return new Plan
            {
                UsesProducts = true,
                MixesProducts = true,
                IsExtended = isExtended || isAutomatic,
            };
            yield break;
        }

        if (isExtended)
        {
            yield return new Plan { IsExtended = true };
            yield break;
        }

        bool hasOnlySlopes =
            layout.HasDerivatives && Array.TrueForAll(layout.Groups, group => group.Jet.Derivatives[^1].Order <= 1);
        bool isLowDegree = space.Dimension >= 4 && space.Degree <= 8;
        bool isHermiteIn3D = space.Dimension == 3 && hasOnlySlopes && space.Degree <= 14;
        bool oneCandidate = recurrence.IsTotalDegree && (isLowDegree || isHermiteIn3D);
        var fast = new Plan
        {
            UsesOneCandidate = oneCandidate,
            UsesThreeTerms = !oneCandidate && !layout.HasDerivatives && space.Degree > LowDegree,
        };
        if (layout.NodeCount >= SamplingGain * SampleSize(layout, space.Size))
        {
            yield return fast with
            {
                UsesSample = true,
            };
        }

        if (fast != default)
        {
            yield return fast;
        }

        yield return default;
        if (isAutomatic && Require.Fits(TileStore.SizeOf(layout.StackRows, space.Size, extended: true)))
        {
            yield return new Plan { IsExtended = true };
        }
    }

    /// <summary>An even sample of each group of nodes, weighted so that it stands for the whole.</summary>
    /// <remarks>Small groups, such as boundaries, are kept whole.</remarks>
    public static RowLayout SampleOf(RowLayout layout, int members)
    {
        const long LeastNodesPerMember = 4;
        NodeGroup Sampled(NodeGroup group)
        {
            long share = SampleSize(layout, members) * group.Nodes.Count / layout.NodeCount;
            int[] nodes = StratifiedSample.Of(group.Nodes.Count, (int)Math.Max(LeastNodesPerMember * members, share));
            return group.Subset(nodes, Math.Sqrt((double)group.Nodes.Count / nodes.Length));
        }

        return new RowLayout(Array.ConvertAll(layout.Groups, Sampled), members);
    }

    private static long SampleSize(RowLayout layout, int members) =>
        Math.Max(Math.Max(NodesPerMember * members, LeastSample), layout.NodeCount / ThinnestSampling);
}
