using Mvga.Numerics;

namespace Mvga;

/// <summary>The members that an orthogonalizer found, before they are audited.</summary>
/// <param name="Stacks">The members at the nodes.</param>
/// <param name="Factor">T, which makes their rows orthonormal, or null if not all inner products were measured.</param>
/// <param name="IsSilent">For each member, whether L misses it.</param>
/// <param name="LevelEnds">The number of members up to and including each level.</param>
/// <param name="Weakest">The least fraction of a candidate that was left when it became a member.</param>
/// <param name="Thinness">See <see cref="FrameChoice.Thinness"/>.</param>
internal sealed record Construction(
    MemberStacks Stacks,
    Block? Factor,
    bool[] IsSilent,
    int[] LevelEnds,
    double Weakest,
    double Thinness = 1
);
