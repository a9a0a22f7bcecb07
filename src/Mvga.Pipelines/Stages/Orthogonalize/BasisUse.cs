using Mvga.Bases.Tiles;

namespace Mvga.Stages.Orthogonalize;

/// <summary>What is known of the use of a basis, by which plans are chosen. By default it may serve anything.</summary>
internal readonly record struct BasisUse
{
    /// <summary>Whether it goes to the solve stage, which can carry its members to more digits if need be.</summary>
    public bool IsForSolves { get; init; }

    /// <summary>The only data that it will meet, by least squares; otherwise null.</summary>
    public RightHandSide? Data { get; init; }

    /// <summary>If the rows at hand are a sample, the number of rows that it will meet.</summary>
    public long RowsInAll { get; init; }
}
