using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Diagnostics;

/// <summary>The measurements of a basis from which warnings follow, whatever the data.</summary>
/// <param name="Loss">An estimate of ‖Aᵀ A − I‖.</param>
/// <param name="Drift">How far the members are from true polynomials.</param>
/// <param name="RankMargin">How near the problem is to losing rank, or null if the margin is ample.</param>
/// <param name="Amplification">See <see cref="Gaps.Amplification"/>.</param>
/// <param name="Looseness">See <see cref="Gaps.Looseness"/>.</param>
internal sealed record BasisQuality(
    double Loss,
    Drift Drift,
    double? RankMargin,
    double Amplification,
    double Looseness
)
{
    /// <summary>Nodes whose cloud is thinner than this lie almost on a plane.</summary>
    private const double ThinNodes = 1e-5;

    /// <summary>A member that was this small a part of its candidate rests on the last digits of the rows.</summary>
    private const double WeakMember = 1e-5;

    /// <summary>Rows of different orders differ by powers of the degree, so sound members are weaker with derivatives.</summary>
    private const double WeakMemberWithDerivatives = 1e-7;

    /// <summary>Whether any row involves a derivative.</summary>
    public bool HasDerivatives { get; init; }

    public static BasisQuality Of(Orthogonalization orthogonal, Drift drift, Workers workers) =>
        new(
            orthogonal.Loss,
            drift,
            RankMarginOf(orthogonal),
            Gaps.Amplification(orthogonal, workers),
            Gaps.Looseness(orthogonal)
        )
        {
            HasDerivatives = orthogonal.Values.Layout.HasDerivatives,
        };

    public static double? RankMarginOf(Orthogonalization orthogonal)
    {
        if (orthogonal.Thinness < ThinNodes)
        {
            return orthogonal.Thinness;
        }

        double weak = orthogonal.Values.Layout.HasDerivatives ? WeakMemberWithDerivatives : WeakMember;
        return orthogonal.Weakest < weak ? orthogonal.Weakest : null;
    }
}
