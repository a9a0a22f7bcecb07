namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>Where a column of the paper's K comes from.</summary>
/// <param name="Monomial">Its position i among the monomials.</param>
/// <param name="Axis">uᵢ.</param>
/// <param name="Parent">The position of qₛ among the columns that were kept.</param>
internal readonly record struct PaperOrigin(int Monomial, int Axis, int Parent);

/// <summary>The least sizes against which a candidate counts as zero: in the rows of L, and as a stack.</summary>
internal readonly record struct CandidateSize(double InRows, double InStack);

/// <summary>One column of the paper's factorization.</summary>
/// <param name="Origin">Its candidate.</param>
/// <param name="Q">The column of Q: a whole stack.</param>
/// <param name="A">L times that; all zeros if the column is silent.</param>
/// <param name="R">The column of R̃, down to the diagonal.</param>
/// <param name="Kind">Whether the column met a breakdown, and of which kind.</param>
internal sealed record PaperColumn(PaperOrigin Origin, double[] Q, double[] A, double[] R, ColumnKind Kind)
{
    public bool IsSilent => Kind != ColumnKind.Orthonormal;
}

internal enum ColumnKind
{
    Orthonormal,

    /// <summary>L misses it, but some derivative at the nodes does not. It is kept for its multiples.</summary>
    Silent,

    /// <summary>It vanishes at the nodes with all its derivatives, and is no column of Q.</summary>
    Vanishing,
}

/// <summary>The result of Algorithm 1.</summary>
/// <param name="Columns">Those of Q.</param>
/// <param name="Vanishing">The remainders that were dropped.</param>
internal sealed record PaperFactors(List<PaperColumn> Columns, List<PaperColumn> Vanishing);
