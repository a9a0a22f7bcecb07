namespace Mvga.Stages.Orthogonalize;

/// <summary>How the members of a basis are built.</summary>
internal enum Algorithm
{
    /// <summary>G-Arnoldi, a level at a time.</summary>
    BlockedArnoldi,

    /// <summary>Products of one-variable polynomials, as they are.</summary>
    Products,

    /// <summary>Those products, combined by Gram–Schmidt, which finds their rank and bears poor conditioning.</summary>
    MixedProducts,

    /// <summary>The paper's Algorithm 1 as it stands.</summary>
    Reference,
}

/// <summary>One way to orthogonalize: the algorithm, its precision, and the shortcuts that it takes.</summary>
/// <remarks>
/// Every shortcut builds members that are only nearly orthonormal, at less cost, and leaves the rest to Cholesky QR on
/// all rows. The result is judged, and if it falls short the next plan is tried.
/// </remarks>
internal readonly record struct Plan(Algorithm Algorithm)
{
    /// <summary>Build the members on a sample of the nodes.</summary>
    public bool UsesSample { get; init; }

    /// <summary>Build the members for plain values at the nodes, whatever the operators are.</summary>
    public bool UsesValues { get; init; }

    /// <summary>Project against two levels only, which is exact in theory when all rows are values.</summary>
    public bool UsesThreeTerms { get; init; }

    /// <summary>Carry the recurrence to 32 digits.</summary>
    public bool IsExtended { get; init; }

    /// <summary>
    /// A basis of the same rows under even weights, whose rank this one takes on trust; otherwise null.
    /// </summary>
    /// <remarks>
    /// The coefficients of the recurrence then get 32 digits too, since remainders may be very short.
    /// </remarks>
    public Orthogonalization? RankFrom { get; init; }

    /// <summary>Whether it takes a shortcut. A deficiency that is found then may be the shortcut's own doing.</summary>
    public bool NeedsFullRank => UsesSample || UsesValues || UsesThreeTerms;
}
