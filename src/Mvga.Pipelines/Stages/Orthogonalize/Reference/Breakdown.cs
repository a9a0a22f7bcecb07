namespace Mvga;

/// <summary>A monomial that added nothing that the conditions can see.</summary>
public readonly record struct Breakdown
{
    internal Breakdown(MultiIndex monomial, bool isSilent)
    {
        Monomial = monomial;
        IsSilent = isSilent;
    }

    /// <summary>The exponents of the monomial.</summary>
    public MultiIndex Monomial { get; }

    /// <summary>
    /// Whether only L misses the new polynomial, which then keeps a column so that its multiples are found.
    /// </summary>
    /// <remarks>
    /// Otherwise it vanishes with all its derivatives, and has no column.
    /// </remarks>
    public bool IsSilent { get; }
}
