using Mvga.Numerics;

namespace Mvga.Bases;

/// <summary>An orthonormal basis without its nodes. With B = L × members, the paper's A is B T.</summary>
/// <param name="Space">The polynomials that the members were drawn from.</param>
/// <param name="Family">How to compute the members.</param>
/// <param name="Factor">T: upper triangular, with a zero row and column for each silent member.</param>
/// <param name="Support">Where the nodes were.</param>
internal sealed record Basis(PolynomialSpace Space, Family Family, Block Factor, Support Support)
{
    /// <summary>For each member, whether L misses it, so that its coefficient is zero.</summary>
    public bool[] IsSilent { get; } = SilentIn(Factor);

    public int Rank => IsSilent.AsSpan().Count(false);

    /// <summary>Whether the first member is a constant that no row sees, as when only derivatives are given.</summary>
    public bool HasSilentConstant => IsSilent[0] && Space.HasConstant;

    /// <summary>For each member, whether a factor T leaves it out.</summary>
    public static bool[] SilentIn(Block factor)
    {
        bool[] isSilent = new bool[factor.Rows];
        for (int member = 0; member < isSilent.Length; member++)
        {
            isSilent[member] = factor[member, member] == 0;
        }

        return isSilent;
    }

    /// <summary>T for members that are orthonormal as they are.</summary>
    public static Block IdentityFactor(bool[] isSilent)
    {
        var factor = Block.Zeros(isSilent.Length, isSilent.Length);
        for (int member = 0; member < isSilent.Length; member++)
        {
            factor[member, member] = isSilent[member] ? 0 : 1;
        }

        return factor;
    }
}
