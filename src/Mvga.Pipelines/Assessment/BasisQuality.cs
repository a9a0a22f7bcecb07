using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Assessment;

/// <summary>The measurements of a basis from which warnings follow. They serve every solve on it.</summary>
/// <param name="Loss">An estimate of ‖Aᵀ A − I‖.</param>
/// <param name="Drift">How far the members are from true polynomials.</param>
/// <param name="RankMargin">How near the problem is to losing rank, or null if the margin is ample.</param>
/// <param name="Stability">See <see cref="StabilityOf"/>.</param>
internal sealed record BasisQuality(double Loss, Drift Drift, double? RankMargin, double Stability)
{
    /// <summary>Nodes whose cloud is thinner than this lie almost on a plane.</summary>
    private const double ThinNodes = 1e-5;

    /// <summary>A member that was this small a part of its candidate rests on the last digits of the rows.</summary>
    private const double WeakMember = 1e-5;

    /// <summary>
    /// Rows of different orders differ by powers of the degree, so sound members are weaker with derivatives.
    /// </summary>
    private const double WeakMemberWithDerivatives = 1e-7;

    /// <summary>Whether any row involves a derivative.</summary>
    public bool HasDerivatives { get; init; }

    public static BasisQuality Of(Orthogonalization orthogonal, Drift drift) =>
        new(orthogonal.LossOfOrthogonality, drift, RankMarginOf(orthogonal), StabilityOf(orthogonal))
        {
            HasDerivatives = orthogonal.Values.Layout.HasDerivatives,
        };

    public static double? RankMarginOf(Orthogonalization orthogonal)
    {
        if (orthogonal.Thinness < ThinNodes)
        {
            return orthogonal.Thinness;
        }

        // On a line there is no curve to be near. A weak member means a wide gap, and the error estimate judges
        // that.
        bool hasDerivatives = orthogonal.Values.Layout.HasDerivatives;
        if (orthogonal.Basis.Space.Dimension == 1 && !hasDerivatives)
        {
            return null;
        }

        double weak = hasDerivatives ? WeakMemberWithDerivatives : WeakMember;
        return orthogonal.Weakest < weak ? orthogonal.Weakest : null;
    }

    /// <summary>
    /// The stability constant: the most by which an error in the lightest condition grows in the value, at nodes where
    /// no value is given.
    /// </summary>
    /// <remarks>
    /// It is at most about 1 for a well-posed problem. It grows exponentially with the degree when a part of the
    /// boundary has no condition.
    /// </remarks>
    private static double StabilityOf(Orthogonalization orthogonal)
    {
        NodeGroup[] groups = orthogonal.Values.Layout.Groups;
        double deviation = 0;
        for (int index = 0; index < groups.Length; index++)
        {
            if (!Array.Exists(groups[index].Sets, set => set.Terms is [{ Plane: 0 }]))
            {
                deviation = Math.Max(deviation, orthogonal.LargestDeviations[index]);
            }
        }

        return deviation > 0 ? deviation * LightestCondition(groups, orthogonal.Basis.Support.Box) : 0;
    }

    /// <summary>The least typical size of the rows of any condition, free of the units of the axes.</summary>
    private static double LightestCondition(NodeGroup[] groups, Box box)
    {
        double lightest = double.PositiveInfinity;
        foreach (NodeGroup group in groups)
        {
            foreach (RowSet set in group.Sets)
            {
                double size = group.NormOf(set.Terms, box) / Math.Sqrt(group.Nodes.Count);
                lightest = size > 0 ? Math.Min(lightest, size) : lightest;
            }
        }

        return lightest;
    }
}
