using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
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
    private Orthogonalization? _sharpened;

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

    /// <summary>Whether the members are those of an Arnoldi recurrence for values, under other rows.</summary>
    /// <remarks>
    /// T then magnifies their rounding, which shows only in a fit of rough data. The cure is the same recurrence and
    /// the same T, carried out to 32 digits.
    /// </remarks>
    public bool CanBeSharpened { get; init; }

    /// <summary>The paper's own matrices, if the reference made the basis; otherwise null.</summary>
    public ArnoldiFactors? PaperFactors { get; init; }

    /// <summary>This very basis, with its members carried to 32 digits. It is kept for later solves.</summary>
    public Orthogonalization Sharpened(Workers workers)
    {
        if (_sharpened is null)
        {
            var family = (ArnoldiFamily)Basis.Family;
            var precise = new ArnoldiFamily(
                family.Frame,
                family.Magnitude,
                family.Steps,
                family.Relations,
                isExtended: true
            );
            MemberValues values = new MemberValues(Values.Layout, precise).Stored(workers);
            _sharpened = this with
            {
                Basis = Basis with { Family = precise },
                Values = values,
                LossOfOrthogonality = OrthogonalityLoss.OnRows(values, Basis.Factor, null, workers),
                Moments = null,
                CanBeSharpened = false,
            };
        }

        return _sharpened;
    }
}
