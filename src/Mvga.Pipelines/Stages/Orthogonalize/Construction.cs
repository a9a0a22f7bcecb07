using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize.Blocked;

namespace Mvga.Stages.Orthogonalize;

/// <summary>The members that an orthogonalizer built, before they are measured on all rows.</summary>
/// <param name="Values">The members on the rows for which they were built.</param>
/// <param name="Factor">T, which makes those rows orthonormal, or null if not all inner products were measured.</param>
/// <param name="IsSilent">For each member, whether L misses it.</param>
/// <param name="LevelEnds">The number of members up to and including each level.</param>
/// <param name="Weakest">The least fraction of a candidate that was left when it became a member.</param>
internal sealed record Construction(
    MemberValues Values,
    Block? Factor,
    bool[] IsSilent,
    int[] LevelEnds,
    double Weakest
)
{
    /// <summary>Whether the members were built to be orthonormal on these very rows.</summary>
    public bool IsOrthonormal { get; init; }

    /// <summary>See <see cref="FrameChoice.Thinness"/>.</summary>
    public double Thinness { get; init; } = 1;
}
