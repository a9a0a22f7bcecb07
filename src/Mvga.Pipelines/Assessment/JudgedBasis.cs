using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Assessment;

/// <summary>A basis that was accepted, with the measurements by which it was judged.</summary>
internal sealed record JudgedBasis(Orthogonalization Orthogonal, BasisQuality Quality)
{
    public Basis Basis => Orthogonal.Basis;

    public MemberValues Values => Orthogonal.Values;
}
