using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Stages.Orthogonalize.Blocked;

namespace Mvga.Stages.Orthogonalize;

/// <summary>What the orthogonalize stage hands on: a basis on its rows, with what was measured in making it.</summary>
/// <param name="Basis">The part that a model keeps.</param>
/// <param name="Values">The members at the nodes.</param>
/// <param name="LevelEnds">The number of members up to and including each level.</param>
/// <param name="Leverages">How large the members are at each node.</param>
/// <param name="LossOfOrthogonality">An estimate of ‖Aᵀ A − I‖.</param>
internal sealed record Orthogonalization(
    Basis Basis,
    MemberValues Values,
    int[] LevelEnds,
    Leverages Leverages,
    double LossOfOrthogonality
)
{
    /// <summary>The condition number of B, for which T makes up; null if the members were built orthonormal.</summary>
    public double? Conditioning { get; init; }

    /// <summary>See <see cref="Construction.Weakest"/>.</summary>
    public required double Weakest { get; init; }

    /// <summary>See <see cref="FrameChoice.Thinness"/>.</summary>
    public double Thinness { get; init; } = 1;

    /// <summary>For each group of nodes, its own <see cref="Support.LargestDeviation"/>.</summary>
    public required double[] LargestDeviations { get; init; }

    /// <summary>Bᵀ b for data that rode along in a pass over the rows; otherwise null.</summary>
    public double[]? Moments { get; init; }

    /// <summary>The paper's own matrices, if the reference made the basis; otherwise null.</summary>
    public ArnoldiFactors? PaperFactors { get; init; }
}
