namespace Mvga;

/// <summary>The algorithm that makes a basis orthonormal.</summary>
public enum Orthogonalizer
{
    /// <summary>A degree at a time, on matrix kernels, in centred and scaled coordinates: stable and fast.</summary>
    Blocked,

    /// <summary>
    /// The paper's Algorithm 1, corrected: scalar, one column at a time, in the user's coordinates. It drifts at high
    /// degree, unless <see cref="Precision.Extended"/> gives it 32 digits.
    /// </summary>
    Reference,
}
