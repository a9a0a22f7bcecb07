namespace Mvga;

/// <summary>Which shortcuts a blocked orthogonalization takes. Its result is audited, and if that fails the next plan is tried.</summary>
/// <param name="UsesSubset">Build the members on a sample of the nodes, and make them orthonormal on all by one Gram matrix.</param>
/// <param name="IsBanded">Project against two levels only, which is exact in theory when all rows are values.</param>
/// <param name="IsLean">Take one candidate for each monomial, in place of all products.</param>
/// <param name="IsExtended">Carry the recurrence to 32 digits.</param>
internal readonly record struct Plan(bool UsesSubset, bool IsBanded, bool IsLean, bool IsExtended)
{
    /// <summary>A deficiency that is found under these shortcuts may be their own doing.</summary>
    public bool NeedsFullRank => UsesSubset || IsLean || IsBanded;

    /// <summary>The plans worth trying, from the cheapest to the most accurate.</summary>
    public static IEnumerable<Plan> For(PolynomialSpace space, RowLayout layout, FitOptions options)
    {
        Precision precision = options.Precision;
        bool isCheap = space.Dimension == 1 && Math.Max(layout.StackRows, options.RowsInAll) * space.Size <= 1e6;
        if (precision == Precision.Extended || (precision == Precision.Automatic && isCheap))
        {
            yield return new Plan { IsExtended = true };
            yield break;
        }

        bool hasOnlySlopes =
            layout.HasDerivatives && Array.TrueForAll(layout.Groups, group => group.Jet.Derivatives[^1].Order <= 1);
        bool lean =
            space.IsTotalDegree
            && (space.Dimension >= 4 ? space.Degree <= 8 : space.Dimension == 3 && hasOnlySlopes && space.Degree <= 14);
        var fast = new Plan { IsLean = lean, IsBanded = !lean && !layout.HasDerivatives && space.Degree > 6 };
        if (layout.NodeCount >= 4 * SubsetSize(space, layout))
        {
            yield return fast with
            {
                UsesSubset = true,
            };
        }

        if (fast != default)
        {
            yield return fast;
        }

        yield return default;
        if (
            precision == Precision.Automatic
            && Require.Fits(TileStore.SizeOf(layout.StackRows, space.Size, extended: true))
        )
        {
            yield return new Plan { IsExtended = true };
        }
    }

    /// <summary>An even sample of each group, weighted so that it stands for the whole. Small groups, such as boundaries, are kept whole.</summary>
    public static RowLayout Subset(PolynomialSpace space, RowLayout layout) =>
        new(Array.ConvertAll(layout.Groups, group =>
            {
                int[] nodes = Strata.Pick(
                    group.Nodes.Count,
                    (int)Math.Max(4L * space.Size, SubsetSize(space, layout) * group.Nodes.Count / layout.NodeCount)
                );
                return group.Subset(nodes, Math.Sqrt((double)group.Nodes.Count / nodes.Length));
            }), space.Size);

    private static long SubsetSize(PolynomialSpace space, RowLayout layout) =>
        Math.Max(Math.Max(24L * space.Size, 2000), layout.NodeCount / 32);
}
